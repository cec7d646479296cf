// A strategy decides which node to expand next.
#ifndef SYSTOLE_SEARCH_STRATEGY_STRATEGY_H
#define SYSTOLE_SEARCH_STRATEGY_STRATEGY_H

#include "search/prune/successors.h"

typedef enum {
  PROGRESS_PAUSED,
  PROGRESS_SOLVED,
  PROGRESS_EXHAUSTED,
  PROGRESS_STALLED, // it can go on, but other lanes would use the time better
} Progress;

typedef struct {
  const char *name;
  Policy policy;
  int opening;        // the work that it gets before the regular turns begin
  int patience;       // unless zero, so much work without a longer partial plan ends the opening
  int extra_turns;    // in each round
  int cruising_turns; // the same, while it hardly ever backs up
  bool may_stall;     // one of its steps can take for ever, which must not hold up the others
  bool incomplete;    // it never ends by itself
  // Makes the strategy's own data, for a search from `root`.
  void *(*start)(Engine *engine, int root);
  // Searches until the engine's meter has passed `until`.
  Progress (*advance)(Engine *engine, void *data, int64_t until);
} Strategy;

#endif
