#include "script/failure.h"

#include <lauxlib.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define FAILURE "drivekit.error"

struct failure {
    dk_error error;
    char place[LUA_IDSIZE + 16];
};

void dk_lua_push_place(lua_State *lua)
{
    lua_Debug frame;
    for (int level = 0; lua_getstack(lua, level, &frame); level++) {
        if (lua_getinfo(lua, "Sl", &frame) && frame.currentline > 0) {
            lua_pushfstring(lua, "%s:%d: ", frame.short_src, frame.currentline);
            return;
        }
    }
    lua_pushliteral(lua, "");
}

static int failure_field(lua_State *lua)
{
    static const char *const outcomes[] = {"not written", "written", "maybe written"};
    const struct failure *failure = luaL_checkudata(lua, 1, FAILURE);
    const char *key = luaL_checkstring(lua, 2);
    if (strcmp(key, "code") == 0)
        lua_pushstring(lua, dk_status_name(failure->error.code));
    else if (strcmp(key, "message") == 0)
        lua_pushstring(lua, failure->error.message);
    else if (strcmp(key, "outcome") == 0)
        lua_pushstring(lua, outcomes[failure->error.outcome]);
    else if (strcmp(key, "drive_code") == 0 && failure->error.drive_code)
        lua_pushinteger(lua, failure->error.drive_code);
    else
        lua_pushnil(lua);
    return 1;
}

static int failure_text(lua_State *lua)
{
    const struct failure *failure = luaL_checkudata(lua, 1, FAILURE);
    lua_pushfstring(lua, "%s%s", failure->place, failure->error.message);
    return 1;
}

static int failure_join(lua_State *lua)
{
    luaL_tolstring(lua, 1, NULL);
    luaL_tolstring(lua, 2, NULL);
    lua_concat(lua, 2);
    return 1;
}

int dk_lua_raise(lua_State *lua, const dk_error *error)
{
    static const luaL_Reg events[] = {
        {"__index", failure_field}, {"__tostring", failure_text}, {"__concat", failure_join}, {NULL, NULL}};
    dk_lua_push_place(lua);
    struct failure *failure = lua_newuserdatauv(lua, sizeof *failure, 0);
    failure->error = *error;
    snprintf(failure->place, sizeof failure->place, "%s", lua_tostring(lua, -2));
    if (luaL_newmetatable(lua, FAILURE)) {
        lua_pushliteral(lua, FAILURE);
        lua_setfield(lua, -2, "__metatable");
        luaL_setfuncs(lua, events, 0);
    }
    lua_setmetatable(lua, -2);
    return lua_error(lua);
}

static bool keeps_its_code(dk_status code)
{
    return code == DK_ERROR_LINK || code == DK_ERROR_TIMEOUT || code == DK_ERROR_REFUSED || code == DK_ERROR_PROTOCOL ||
           code == DK_ERROR_INTERRUPTED || code == DK_ERROR_MEMORY;
}

static int describe(lua_State *lua)
{
    dk_error *error = lua_touserdata(lua, 2);
    const struct failure *failure = luaL_testudata(lua, 1, FAILURE);
    int value = 1;
    if (lua_istable(lua, 1) && !luaL_getmetafield(lua, 1, "__tostring")) {
        if (lua_getfield(lua, 1, "message") != LUA_TSTRING)
            return 0;
        value = lua_gettop(lua);
    } else if (lua_isnil(lua, 1)) {
        return 0;
    }
    dk_error_set(error, DK_ERROR_METHOD, "%s", luaL_tolstring(lua, value, NULL));
    if (failure && keeps_its_code(failure->error.code)) {
        error->code = failure->error.code;
        error->drive_code = failure->error.drive_code;
    }
    return 0;
}

dk_status dk_lua_describe_error(lua_State *lua, dk_error *error)
{
    dk_error described;
    dk_error_set(&described, DK_ERROR_METHOD, "an error was raised with a %s value and no message",
                 luaL_typename(lua, -1));
    if (lua_checkstack(lua, 3)) {
        lua_pushcfunction(lua, describe);
        lua_pushvalue(lua, -2);
        lua_pushlightuserdata(lua, &described);
        if (lua_pcall(lua, 2, 0, 0) != LUA_OK)
            lua_pop(lua, 1);
    }
    if (error)
        *error = described;
    return described.code;
}
