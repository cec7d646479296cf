// Lanes take turns that are measured in work, and the first in line that ends its search decides.
// So neither the clock nor the number of threads has a say in which plan is found.
#ifndef SYSTOLE_SEARCH_STRATEGY_RACE_H
#define SYSTOLE_SEARCH_STRATEGY_RACE_H

#include "search/strategy/threads.h"

typedef struct {
  Budget budget; // first, so that its `poll` can find the race
  const Request *request;
  Lane lanes[MAX_LANES];
  int lane_count;
  SearchCounters past;   // of earlier runs
  SearchCounters latest; // as of the last time that no thread was running
} Race;

// Runs the request's portfolio. Returns the lane that has a solution, has run dry or was stopped,
// the only one that still holds memory; or NULL if memory ran out. The turns start out longer by
// `patience` doublings.
Lane *race_run(Race *race, unsigned patience);

// Frees the lanes, and keeps their counters.
void race_close(Race *race);

SearchCounters race_counters(const Race *race);

#endif
