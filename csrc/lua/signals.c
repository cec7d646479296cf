// Interrupts, the alarm and the signals of a failed write. They belong to the process, so this
// file alone has state outside a Lua state. Only the command line sets handlers for good, or uses
// the alarm: a host program finds its own as it left them.
#define _XOPEN_SOURCE 700

#include "lua/signals.h"

#include <math.h>
#include <signal.h>
#include <sys/select.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "lua/binding.h"

enum { EXIT_GAVE_UP = 4, MAX_ALARM_SECONDS = 100000000, PATIENCE_TENTHS = 3 };

static volatile sig_atomic_t interrupts;

static void give_up(int signal) {
  static const char timed_out[] = "gave up: the time limit was reached\n";
  static const char interrupted[] = "gave up: interrupted\n";
  ssize_t written = signal == SIGALRM ? write(STDERR_FILENO, timed_out, sizeof timed_out - 1)
                                      : write(STDERR_FILENO, interrupted, sizeof interrupted - 1);
  (void)written;
  _exit(EXIT_GAVE_UP);
}

static void note_interrupt(int signal) {
  (void)signal;
  interrupts = 1;
}

// One Ctrl-C may arrive twice, as `timeout` signals both the process and its group.
static void note_interrupt_or_give_up(int signal) {
  static volatile sig_atomic_t first; // in tenths of a second, which may wrap
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  int tenths = (int)(now.tv_sec % 100000000 * 10 + now.tv_nsec / 100000000);
  if (!interrupts)
    first = tenths;
  else if (tenths - first >= PATIENCE_TENTHS)
    give_up(signal);
  interrupts = 1;
}

static void handle(int signal, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
  sigaction(signal, &action, NULL);
}

// core.catch_interrupt([once]) makes SIGINT and SIGTERM only set the flag of `core.interrupted`.
// With `once`, a second one ends the process with exit code 4.
static int catch_interrupt(lua_State *L) {
  void (*handler)(int) = lua_toboolean(L, 1) ? note_interrupt_or_give_up : note_interrupt;
  interrupts = 0;
  handle(SIGINT, handler);
  handle(SIGTERM, handler);
  return 0;
}

// core.interrupted() -> boolean
static int interrupted(lua_State *L) {
  lua_pushboolean(L, interrupts);
  return 1;
}

// core.exit_on_interrupt() makes SIGINT and SIGTERM end the process with exit code 4.
static int exit_on_interrupt(lua_State *L) {
  (void)L;
  handle(SIGINT, give_up);
  handle(SIGTERM, give_up);
  return 0;
}

// core.exit_after([seconds]) ends the process with exit code 4, whatever it is doing by then.
// It replaces the previous call.
static int exit_after(lua_State *L) {
  double seconds = luaL_optnumber(L, 1, MAX_ALARM_SECONDS);
  struct itimerval timer = {0};
  if (seconds < MAX_ALARM_SECONDS) {
    long long microseconds = seconds > 0 ? (long long)(seconds * 1e6) + 1 : 1;
    timer.it_value = (struct timeval){microseconds / 1000000, microseconds % 1000000};
    handle(SIGALRM, give_up);
  }
  setitimer(ITIMER_REAL, &timer, NULL);
  return 0;
}

static void do_nothing(int signal) {
  (void)signal;
}

// core.catch_write_signals() makes a closed pipe or a file size limit a failed write. A handler,
// unlike SIG_IGN, does not pass to child processes.
static int catch_write_signals(lua_State *L) {
  (void)L;
  handle(SIGPIPE, do_nothing);
  handle(SIGXFSZ, do_nothing);
  return 0;
}

enum { WAKER_COUNT = 3 };
static const int wakers[WAKER_COUNT] = {SIGCHLD, SIGINT, SIGTERM};
static volatile sig_atomic_t has_woken[WAKER_COUNT];

static void note_waker(int signal) {
  for (int i = 0; i < WAKER_COUNT; i++)
    if (wakers[i] == signal)
      has_woken[i] = 1;
}

static bool has_handler(const struct sigaction *action) {
  return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

// It is short, as SIGCHLD does not end it if the host ignores that or another thread gets it.
static void nap(double seconds, const sigset_t *mask) {
  struct timespec length = {0, (long)(fmin(fmax(seconds, 0), 0.05) * 1e9)};
  pselect(0, NULL, NULL, NULL, &length, mask);
}

bool signals_await(bool (*is_over)(void *context), void *context, double seconds) {
  sigset_t awaited, old_mask;
  sigemptyset(&awaited);
  for (int i = 0; i < WAKER_COUNT; i++)
    sigaddset(&awaited, wakers[i]);
  pthread_sigmask(SIG_BLOCK, &awaited, &old_mask);
  struct sigaction noting = {.sa_handler = note_waker}, old[WAKER_COUNT];
  for (int i = 0; i < WAKER_COUNT; i++) {
    has_woken[i] = 0;
    sigaction(wakers[i], NULL, &old[i]);
    // What the host ignores or blocks is none of our business.
    if (old[i].sa_handler != SIG_IGN && !sigismember(&old_mask, wakers[i]))
      sigaction(wakers[i], &noting, NULL);
  }
  double deadline = now() + seconds;
  bool is_interrupted = false;
  while (!is_interrupted && !is_over(context) && now() < deadline) {
    nap(deadline - now(), &old_mask);
    is_interrupted = has_woken[1] || has_woken[2];
  }

  for (int i = 0; i < WAKER_COUNT; i++)
    sigaction(wakers[i], &old[i], NULL);
  pthread_sigmask(SIG_SETMASK, &old_mask, NULL);
  // The child that has ended may be the host's. An interrupt is the caller's to pass on.
  if (has_woken[0] && has_handler(&old[0]))
    (void)raise(SIGCHLD);
  return is_interrupted;
}

void bind_signals(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"catch_interrupt", catch_interrupt},         {"interrupted", interrupted},
      {"exit_on_interrupt", exit_on_interrupt},     {"exit_after", exit_after},
      {"catch_write_signals", catch_write_signals}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
