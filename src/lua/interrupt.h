/* Ctrl-C as a Lua error that cannot be swallowed by a loop, and that leaves the drive usable for the clean-up. */
#ifndef DK_LUA_INTERRUPT_H
#define DK_LUA_INTERRUPT_H

#include <lua.h>
#include <stdbool.h>

void dk_lua_prepare_interrupt(lua_State *lua);
/* From now on the module's interrupt flag stops running code. */
void dk_lua_watch_interrupt(lua_State *lua);
/* Ends that, and gives the signals back. True if there was an interrupt; the flag is then clear. It cannot raise. */
bool dk_lua_end_watch(lua_State *lua);
/* For a C function that waits: raises if there has been a Ctrl-C, here or in the stock interpreter. */
void dk_lua_check_interrupt(lua_State *lua);
/* How often an interrupt has been raised, for a C loop to tell that what it called has caught one. */
unsigned dk_lua_count_interrupts(lua_State *lua);

#endif
