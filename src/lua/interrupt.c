/* The interrupt is raised once, and what catches it may then do anything, since that is the clean-up. But a function
 * that was running at the time may only go forward: when it comes back to the line where it was, or to an earlier one,
 * it is starting its loop's next round, and the interrupt is raised again there, outside the pcall. */
#include "lua/interrupt.h"

#include "lua/handles.h"

#define INSTRUCTIONS_PER_CHECK 1000
#define WATCHING (LUA_MASKCOUNT | LUA_MASKRET)
#define MOST_FRAMES 200

static const int signals[] = {SIGINT, SIGTERM};
static const char key;

/* Where a thread's functions were at the interrupt, from the outermost on. */
struct trail {
    const lua_State *thread;
    int alive; /* how many of them may not have ended yet */
    int lines[MOST_FRAMES];
};

struct watch {
    const struct dk_lua_module *module;
    bool taken;
    unsigned raised;
    struct sigaction actions[DK_COUNT(signals)];
    struct trail trails[2]; /* the main thread's, and a coroutine's */
};

static struct watch *watch_of(lua_State *lua)
{
    lua_rawgetp(lua, LUA_REGISTRYINDEX, &key);
    struct watch *watch = lua_touserdata(lua, -1);
    lua_pop(lua, 1);
    return watch;
}

static lua_State *main_thread(lua_State *lua)
{
    lua_rawgeti(lua, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
    lua_State *thread = lua_tothread(lua, -1);
    lua_pop(lua, 1);
    return thread;
}

static bool is_pending(const struct watch *watch)
{
    return watch->module->interrupt && *watch->module->interrupt;
}

static bool is_deeper_than(lua_State *thread, int depth)
{
    lua_Debug frame;
    return lua_getstack(thread, depth, &frame);
}

static int depth_of(lua_State *thread)
{
    int least = 0, most = 1;
    for (; is_deeper_than(thread, most); most *= 2)
        least = most;
    while (least < most) {
        int middle = least + (most - least) / 2;
        if (is_deeper_than(thread, middle))
            least = middle + 1;
        else
            most = middle;
    }
    return least;
}

static bool goes_back(lua_State *lua, struct trail *trail, const lua_Debug *event)
{
    if (trail->thread != lua || is_deeper_than(lua, trail->alive))
        return false;
    int depth = depth_of(lua);
    if (event->event == LUA_HOOKCALL || event->event == LUA_HOOKTAILCALL)
        trail->alive = depth - 1;
    return event->event == LUA_HOOKLINE && event->currentline <= trail->lines[depth - 1];
}

static void hook(lua_State *lua, lua_Debug *event);

static void mark_trail(lua_State *thread, struct trail *trail)
{
    int depth = depth_of(thread);
    trail->thread = thread;
    trail->alive = depth < MOST_FRAMES ? depth : MOST_FRAMES;
    for (int i = 0; i < trail->alive; i++) {
        lua_Debug frame;
        bool known = lua_getstack(thread, depth - 1 - i, &frame) && lua_getinfo(thread, "l", &frame);
        trail->lines[i] = known ? frame.currentline : -1;
    }
    lua_sethook(thread, hook, WATCHING | LUA_MASKCALL | LUA_MASKLINE, INSTRUCTIONS_PER_CHECK);
}

static void mark_trails(lua_State *lua, struct watch *watch)
{
    watch->raised++;
    mark_trail(main_thread(lua), &watch->trails[0]);
    if (lua != main_thread(lua))
        mark_trail(lua, &watch->trails[1]);
}

/* Called before any interrupt is raised, as by a read that was cut short. */
static int take_interrupt(lua_State *lua)
{
    struct watch *watch = watch_of(lua);
    if (!is_pending(watch))
        return 0;
    /* Before the flag is cleared, so that no second signal can pass for a first. */
    for (size_t i = 0; i < DK_COUNT(signals) && !watch->taken; i++)
        sigaction(signals[i], &(struct sigaction){.sa_handler = SIG_DFL}, &watch->actions[i]);
    watch->taken = true;
    *watch->module->interrupt = 0;
    mark_trails(lua, watch);
    return 0;
}

static void stop(lua_State *lua, struct watch *watch, dk_outcome outcome)
{
    mark_trails(lua, watch);
    dk_lua_raise(lua, &(dk_error){.code = DK_ERROR_INTERRUPTED, .outcome = outcome, .message = "interrupted"});
}

/* It looks at returns too, since a loop around a slow function takes long to count its instructions; and not at calls,
 * since the call may be the start of the clean-up. */
static void hook(lua_State *lua, lua_Debug *event)
{
    struct watch *watch = watch_of(lua);
    bool counted = event->event == LUA_HOOKCOUNT || event->event == LUA_HOOKRET;
    if (counted ? is_pending(watch)
                : goes_back(lua, &watch->trails[0], event) || goes_back(lua, &watch->trails[1], event))
        stop(lua, watch, DK_MAYBE_WRITTEN); /* a write may just have succeeded */
}

static int do_nothing(lua_State *lua)
{
    (void)lua;
    return 0;
}

/* On SIGINT, lua5.4 gives its main thread a hook for every instruction, which removes itself and raises. */
static bool stock_interrupted(lua_State *lua)
{
    lua_State *thread = main_thread(lua);
    if (!(lua_gethookmask(thread) & LUA_MASKCALL) || lua_gethookcount(thread) != 1 || !lua_checkstack(thread, 1))
        return false;
    lua_pushcfunction(thread, do_nothing);
    if (lua_pcall(thread, 0, 0, 0) == LUA_OK)
        return false;
    lua_pop(thread, 1);
    return true;
}

void dk_lua_check_interrupt(lua_State *lua)
{
    struct watch *watch = watch_of(lua);
    if (watch->module->host ? is_pending(watch) : stock_interrupted(lua))
        stop(lua, watch, DK_NOT_WRITTEN);
}

unsigned dk_lua_count_interrupts(lua_State *lua)
{
    return watch_of(lua)->raised;
}

void dk_lua_prepare_interrupt(lua_State *lua)
{
    struct watch *watch = lua_newuserdatauv(lua, sizeof *watch, 0);
    *watch = (struct watch){.module = dk_lua_module_of(lua)};
    lua_rawsetp(lua, LUA_REGISTRYINDEX, &key);
    lua_pushcfunction(lua, take_interrupt);
    lua_setfield(lua, LUA_REGISTRYINDEX, DK_LUA_ON_INTERRUPT);
}

void dk_lua_watch_interrupt(lua_State *lua)
{
    lua_sethook(lua, hook, WATCHING, INSTRUCTIONS_PER_CHECK);
}

bool dk_lua_end_watch(lua_State *lua)
{
    struct watch *watch = watch_of(lua);
    bool interrupted = watch->taken || is_pending(watch);
    lua_sethook(lua, NULL, 0, 0);
    if (is_pending(watch))
        *watch->module->interrupt = 0;
    for (size_t i = 0; i < DK_COUNT(signals) && watch->taken; i++)
        sigaction(signals[i], &watch->actions[i], NULL);
    *watch = (struct watch){.module = watch->module};
    return interrupted;
}
