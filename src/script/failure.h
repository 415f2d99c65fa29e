/* A dk_error as a Lua value, and back. */
#ifndef DK_SCRIPT_FAILURE_H
#define DK_SCRIPT_FAILURE_H

#include "base/error.h"

#include <lua.h>

/* Pushes "file:line: " for the innermost running Lua function, or "". */
void dk_lua_push_place(lua_State *lua);
/* Raises a value that has `code`, `message`, `outcome`, `drive_code` and the script's line. It does not return. */
int dk_lua_raise(lua_State *lua, const dk_error *error);
/* Describes the error value on top of the stack, and cannot raise. A failure of the bus, of memory or an interrupt
 * keeps its code; all else is DK_ERROR_METHOD. The outcome, which was some other write's, is not kept. */
dk_status dk_lua_describe_error(lua_State *lua, dk_error *error);

#endif
