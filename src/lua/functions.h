/* The module's functions, by the file that has them. lua/meta/drivekit.lua and docs/lua.md describe each. */
#ifndef DK_LUA_FUNCTIONS_H
#define DK_LUA_FUNCTIONS_H

#include "lua/handles.h"

/* ---- module.c ---- */
DK_API int luaopen_drivekit(lua_State *lua);
/* Has `require` look in the folder before all others. */
void dk_lua_add_folder(lua_State *lua, const char *folder);

/* ---- options.c ---- */
/* Gives the scratch a copy of `base`, or for NULL the defaults. */
void dk_lua_start_options(lua_State *lua, struct dk_lua_scratch *scratch, const dk_options *base);
/* Lays the table at `index`, if it is not nil, over the scratch's options. The key `own`, if any, is the caller's. */
void dk_lua_take_options(lua_State *lua, int index, const char *own, struct dk_lua_scratch *scratch);

/* ---- open.c ---- */
int dk_lua_open(lua_State *lua);
int dk_lua_load(lua_State *lua);
int dk_lua_open_bus(lua_State *lua);
int dk_lua_bus_drive(lua_State *lua);

/* ---- browse.c: for drives and descriptions alike ---- */
extern const luaL_Reg dk_lua_browse_functions[];

/* ---- network.c ---- */
extern const luaL_Reg dk_lua_bus_functions[], dk_lua_node_functions[];

/* ---- process.c, files.c ---- */
extern const luaL_Reg dk_lua_process_functions[], dk_lua_file_functions[];

/* ---- wait.c ---- */
extern const luaL_Reg dk_lua_wait_functions[];
int dk_lua_sleep(lua_State *lua);

#endif
