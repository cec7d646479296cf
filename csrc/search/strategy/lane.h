// A lane is one strategy on an engine of its own. It runs in turns, and survives running out of
// memory or being stopped in the middle of one.
#ifndef SYSTOLE_SEARCH_STRATEGY_LANE_H
#define SYSTOLE_SEARCH_STRATEGY_LANE_H

#include <setjmp.h>
#include <stdatomic.h>

#include "search/strategy/strategy.h"

// What the lanes of one search have in common.
typedef struct Budget Budget;
struct Budget {
  Allocator *allocator;
  size_t memory_limit; // or 0
  atomic_size_t memory_used;
  atomic_bool stopped;
  void (*poll)(Budget *self); // called by the lanes unless it is NULL; it may set `stopped`
};

typedef enum {
  LANE_IDLE, // it has no engine
  LANE_PAUSED,
  LANE_SOLVED,
  LANE_EXHAUSTED,
  LANE_STOPPED,
  LANE_OUT_OF_MEMORY,
  LANE_STALLED,
  LANE_RETIRED,
} LaneStatus;

typedef struct {
  Allocator allocator; // first, so that it can find the lane
  Budget *budget;
  const Request *request;
  const Strategy *strategy;
  LaneStatus status;
  Engine engine;
  Arena arena;
  void *data;      // the strategy's
  int64_t granted; // the work of all its turns: what it overruns in one, it lacks in the next
  bool may_quit;   // if it stalls
  jmp_buf escape;
} Lane;

// The lane must not move afterwards.
void lane_init(Lane *lane, Budget *budget, const Request *request, const Strategy *strategy);

// Gives an idle or paused lane a turn of about `work` units.
void lane_take_turn(Lane *lane, int64_t work);

// Runs `job`, and tells whether it got to its end. If not, the status says why.
bool lane_protect(Lane *lane, void (*job)(Lane *lane, void *context), void *context);

// Frees the lane's memory and makes it idle.
void lane_clear(Lane *lane);

#endif
