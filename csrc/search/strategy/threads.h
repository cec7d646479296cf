// One turn of several lanes at once.
#ifndef SYSTOLE_SEARCH_STRATEGY_THREADS_H
#define SYSTOLE_SEARCH_STRATEGY_THREADS_H

#include "search/strategy/lane.h"

enum { MAX_LANES = 22 };

// Gives each lane the rest of its turn on up to `jobs` threads, and calls `poll` while it waits for
// them. Returns false, having done nothing, if no thread can be started.
bool threads_take_turns(Lane *const *lanes, int count, int jobs, void (*poll)(Budget *budget));

#endif
