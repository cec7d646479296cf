// Waiting for signals without disturbing those of a host program.
#ifndef SYSTOLE_LUA_SIGNALS_H
#define SYSTOLE_LUA_SIGNALS_H

#include <stdbool.h>

// Sleeps until `is_over`, which is asked whenever a child may have ended, or until the time is up.
// Returns true if SIGINT or SIGTERM came first, which then has no other effect.
bool signals_await(bool (*is_over)(void *context), void *context, double seconds);

#endif
