#include "script/script.h"

#include "base/options.h"
#include "runtime/drive.h"
#include "script/drive_object.h"
#include "script/failure.h"

#include <lauxlib.h>
#include <lualib.h>

#define INSTRUCTIONS_PER_CHECK 1000

struct run {
    const struct dk_script *script;
    dk_drive *drive;
    volatile sig_atomic_t *interrupt;
};

static struct run **run_of(lua_State *lua)
{
    return lua_getextraspace(lua);
}

static bool is_interrupted(const struct run *run)
{
    return run->interrupt && *run->interrupt;
}

static void watch(lua_State *lua, lua_Debug *event)
{
    (void)event;
    if (!is_interrupted(*run_of(lua)))
        return;
    /* From now on at every instruction, so that a loop around a pcall ends too. */
    lua_sethook(lua, watch, LUA_MASKCOUNT, 1);
    dk_error error;
    dk_error_set(&error, DK_ERROR_INTERRUPTED, "interrupted");
    dk_lua_raise(lua, &error);
}

static int run_script(lua_State *lua)
{
    const struct run *run = *run_of(lua);
    const struct dk_script *script = run->script;
    luaL_openlibs(lua);
    dk_lua_push_drive(lua, run->drive, NULL);
    lua_setglobal(lua, "drive");

    const char *chunk_name = lua_pushfstring(lua, "@%s", script->path);
    if (luaL_loadbufferx(lua, dk_buffer_string(&script->source), script->source.size, chunk_name, "t") != LUA_OK)
        return lua_error(lua);
    lua_createtable(lua, script->count, 1);
    int arg = lua_gettop(lua);
    lua_pushstring(lua, script->path);
    lua_rawseti(lua, arg, 0);
    luaL_checkstack(lua, script->count + 2, "too many arguments");
    for (int i = 0; i < script->count; i++) {
        lua_pushstring(lua, script->arguments[i]);
        lua_pushvalue(lua, -1);
        lua_rawseti(lua, arg, i + 1);
    }
    lua_rotate(lua, arg, -1);
    lua_setglobal(lua, "arg");

    /* At calls too: a loop around a slow function takes long to count its instructions. */
    lua_sethook(lua, watch, LUA_MASKCOUNT | LUA_MASKCALL, INSTRUCTIONS_PER_CHECK);
    lua_call(lua, script->count, 0);
    return 0;
}

dk_status dk_script_run(const struct dk_script *script, dk_drive *drive, dk_error *error)
{
    lua_State *lua = luaL_newstate();
    if (!lua)
        return dk_fail_memory(error);
    struct run run = {script, drive, dk_drive_options(drive)->interrupt};
    *run_of(lua) = &run;
    lua_pushcfunction(lua, run_script);
    int result = lua_pcall(lua, 0, 0, 0);
    lua_sethook(lua, NULL, 0, 0);
    dk_status status = result == LUA_OK ? DK_OK : dk_lua_describe_error(lua, error);
    lua_close(lua);
    if (status != DK_ERROR_INTERRUPTED && is_interrupted(&run))
        return dk_fail(error, DK_ERROR_INTERRUPTED, "%s: interrupted", script->path);
    return status;
}
