// Child processes for experiments: started without a shell, limited in memory, and awaited by their
// signal, so that a run of a few milliseconds can be timed.
#define _DEFAULT_SOURCE // NOLINT: for wait4

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "lua/binding.h"
#include "lua/signals.h"

enum { CANNOT_RUN = 127 }; // the exit status that a shell would give

typedef struct {
  const char **words;
  const char *output, *log; // paths, or NULL to inherit
  rlim_t memory;            // bytes of address space, or 0
  int orphan_signal;        // what the child gets when its parent dies
  pid_t parent;
} Launch;

static bool redirect(int descriptor, const char *path, int flags) {
  if (!path)
    return true;
  int opened = open(path, flags, 0666);
  return opened == descriptor || (opened >= 0 && dup2(opened, descriptor) >= 0 && !close(opened));
}

// The child leads a process group, so that one signal reaches all that it starts.
static _Noreturn void become(const Launch *launch) {
  setpgid(0, 0);
  (void)signal(SIGCHLD, SIG_DFL); // a host may ignore it, but a worker must see its runs end
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, launch->orphan_signal);
#endif
  struct rlimit limit = {launch->memory, launch->memory};
  int writing = O_WRONLY | O_CREAT | O_TRUNC;
  if (getppid() == launch->parent && redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
      redirect(STDOUT_FILENO, launch->output, writing) &&
      redirect(STDERR_FILENO, launch->log, writing)) {
    // This fails only if a stricter limit is in force already.
    if (launch->memory)
      setrlimit(RLIMIT_AS, &limit);
    execvp(launch->words[0], (char *const *)launch->words);
  }
  _exit(CANNOT_RUN);
}

// A limit that `rlim_t` cannot hold, as on 32 bits, is beyond the address space, and so is none.
static rlim_t limit_in_bytes(lua_Integer megabytes) {
  uint64_t bytes = (uint64_t)megabytes << 20;
  return bytes < (uint64_t)RLIM_INFINITY ? (rlim_t)bytes : 0;
}

// spawn(words, output?, log?, megabytes?, gentle?) -> process id. When this process dies, a gentle
// child is asked to stop, and any other is killed.
static int process_spawn(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  int count = (int)lua_rawlen(L, 1);
  luaL_argcheck(L, count > 0, 1, "no command");
  lua_Integer megabytes = luaL_optinteger(L, 4, 0);
  luaL_argcheck(L, megabytes >= 0 && megabytes <= INT32_MAX, 4, "out of range");
  Launch launch = {.output = luaL_optstring(L, 2, NULL),
                   .log = luaL_optstring(L, 3, NULL),
                   .memory = limit_in_bytes(megabytes),
                   .orphan_signal = lua_toboolean(L, 5) ? SIGTERM : SIGKILL,
                   .parent = getpid()};
  launch.words = NEW(binding_push_scratch(L), const char *, count + 1);
  for (int i = 0; i < count; i++) {
    luaL_argexpected(L, lua_rawgeti(L, 1, i + 1) == LUA_TSTRING, 1, "list of strings");
    launch.words[i] = lua_tostring(L, -1); // the table keeps it alive
    lua_pop(L, 1);
  }
  pid_t child = fork();
  if (child < 0)
    binding_raise(L, "internal", "cannot start a process: %s", strerror(errno));
  if (child == 0)
    become(&launch);
  setpgid(child, child); // whichever of the two gets there first
  lua_pushinteger(L, child);
  return 1;
}

typedef struct {
  const pid_t *children;
  int count;
  pid_t child;  // the one that has ended, or 0
  bool is_lost; // the host has reaped it, or has the system do so, and nothing more is known
  int status;
  struct rusage usage;
} Ending;

static bool reap(void *context) {
  Ending *ending = context;
  for (int i = 0; i < ending->count && !ending->child; i++) {
    pid_t reaped = wait4(ending->children[i], &ending->status, WNOHANG, &ending->usage);
    ending->is_lost = reaped < 0;
    ending->child = reaped ? ending->children[i] : 0;
  }
  return ending->child != 0;
}

static void set_number(lua_State *L, const char *name, double value) {
  lua_pushnumber(L, value);
  lua_setfield(L, -2, name);
}

static double seconds_of(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void push_ending(lua_State *L, const Ending *ending) {
#ifdef __APPLE__
  const double units_in_megabyte = 1 << 20;
#else
  const double units_in_megabyte = 1 << 10;
#endif
  lua_newtable(L);
  lua_pushinteger(L, ending->child);
  lua_setfield(L, -2, "id");
  if (ending->is_lost)
    return;
  bool exited = WIFEXITED(ending->status);
  lua_pushinteger(L, exited ? WEXITSTATUS(ending->status) : WTERMSIG(ending->status));
  lua_setfield(L, -2, exited ? "status" : "signal");
  set_number(L, "cpu_seconds",
             seconds_of(ending->usage.ru_utime) + seconds_of(ending->usage.ru_stime));
  set_number(L, "megabytes", (double)ending->usage.ru_maxrss / units_in_megabyte);
}

// wait(ids, seconds?) -> {id, status or signal, cpu_seconds, megabytes} of a child that has ended,
// or nil and "time" or "interrupt". Of a child that the host has reaped there is only the id.
static int process_wait(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  double seconds = luaL_optnumber(L, 2, HUGE_VAL);
  int count = (int)lua_rawlen(L, 1);
  pid_t *children = NEW(binding_push_scratch(L), pid_t, count + 1);
  for (int i = 0; i < count; i++) {
    lua_rawgeti(L, 1, i + 1);
    children[i] = (pid_t)lua_tointeger(L, -1);
    luaL_argexpected(L, children[i] > 1, 1, "list of process ids");
    lua_pop(L, 1);
  }
  Ending ending = {.children = children, .count = count};
  bool is_interrupted = signals_await(reap, &ending, seconds);
  if (ending.child) {
    push_ending(L, &ending);
    return 1;
  }
  lua_pushnil(L);
  lua_pushstring(L, is_interrupted ? "interrupt" : "time");
  return 2;
}

// kill(id, gentle?) signals a child's whole process group, if any of it is left.
static int process_kill(lua_State *L) {
  pid_t child = (pid_t)luaL_checkinteger(L, 1);
  luaL_argexpected(L, child > 1, 1, "process id");
  kill(-child, lua_toboolean(L, 2) ? SIGTERM : SIGKILL);
  return 0;
}

void bind_process(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"spawn", process_spawn}, {"wait", process_wait}, {"kill", process_kill}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
