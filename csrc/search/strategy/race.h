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
  const Lane *guest; // it takes no turns, but its counters count
  const Lane *aside; // NULL, or likewise one of which only the work counts
  int round;         // the power of two of its turns
  int rounds_begun;
  int opened;            // how many lanes have had their opening
  bool model_exhausted;  // without a proof, so that only the fixed orders are left
  unsigned patience;     // doublings by which the turns start out longer
  SearchCounters past;   // of earlier runs
  SearchCounters latest; // as of the last time that no thread was running
} Race;

// The caller has set the request, and the budget's allocator and limit.
void race_init(Race *race, const Lane *guest);

// Runs the request's portfolio for about `slice` units of work at most, from where it stopped
// unless it was closed. On SEARCH_FOUND, `winner` has the solution and is the only lane that holds
// memory.
SearchOutcome race_run(Race *race, int64_t slice, Lane **winner);

// Frees the lanes, and keeps their counters.
void race_close(Race *race);

SearchCounters race_counters(const Race *race);

#endif
