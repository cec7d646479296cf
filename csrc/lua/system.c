// What Lua's standard library lacks: a clock, facts about files, and limits on memory.
#define _XOPEN_SOURCE 700
#define _DARWIN_C_SOURCE // NOLINT: or macOS hides `ru_maxrss` and `_SC_PHYS_PAGES`

#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "lua/binding.h"

// core.clock() -> seconds since some fixed time
static int read_clock(lua_State *L) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  lua_pushnumber(L, (double)now.tv_sec + (double)now.tv_nsec * 1e-9);
  return 1;
}

// core.isatty(descriptor) -> boolean
static int is_terminal(lua_State *L) {
  lua_pushboolean(L, isatty((int)luaL_checkinteger(L, 1)));
  return 1;
}

// core.modified(path) -> when the file last changed, in seconds, or nothing
static int modified(lua_State *L) {
  struct stat status;
  if (stat(luaL_checkstring(L, 1), &status) != 0)
    return 0;
#ifdef __linux__
  lua_pushnumber(L, (double)status.st_mtim.tv_sec + (double)status.st_mtim.tv_nsec * 1e-9);
#else
  lua_pushinteger(L, status.st_mtime);
#endif
  return 1;
}

static double lesser_limit(double bytes, int resource) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return bytes;
  return (double)limit.rlim_cur < bytes ? (double)limit.rlim_cur : bytes;
}

// core.memory_available() -> the least of physical memory and the process's limits, in bytes
static int memory_available(lua_State *L) {
  double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  lua_pushnumber(L, lesser_limit(lesser_limit(physical, RLIMIT_AS), RLIMIT_DATA));
  return 1;
}

// core.limit_memory(bytes) makes allocations beyond that fail, in the whole process.
static int limit_memory(lua_State *L) {
  double bytes = lesser_limit(luaL_checknumber(L, 1), RLIMIT_DATA);
  struct rlimit limit;
  // Sanitizers map terabytes, and could not go on under any limit.
#ifndef SYSTOLE_SEPARATE_ALLOCATIONS
  if (bytes > 0 && bytes < (double)RLIM_INFINITY && getrlimit(RLIMIT_DATA, &limit) == 0) {
    limit.rlim_cur = (rlim_t)bytes;
    setrlimit(RLIMIT_DATA, &limit);
  }
#endif
  (void)bytes;
  (void)limit;
  return 0;
}

// core.peak_memory() -> the most bytes that have been resident
static int peak_memory(lua_State *L) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  lua_pushinteger(L, usage.ru_maxrss);
#else
  lua_pushinteger(L, (lua_Integer)usage.ru_maxrss * 1024);
#endif
  return 1;
}

void bind_system(lua_State *L) {
  static const luaL_Reg functions[] = {{"clock", read_clock},
                                       {"isatty", is_terminal},
                                       {"modified", modified},
                                       {"memory_available", memory_available},
                                       {"limit_memory", limit_memory},
                                       {"peak_memory", peak_memory},
                                       {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
