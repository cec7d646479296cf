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
  const Model *model;
  const Strategy *strategy;
  LaneStatus status;
  Engine engine;
  Arena arena;
  void *data;       // the strategy's
  int64_t granted;  // the work of all its turns: what it overruns in one, it lacks in the next
  int64_t turn;     // the work of its turns in this round
  int turns_taken;  // in this round, or NONE once it has had them all
  int64_t review;   // the work at which its opening next has to show progress, or zero
  int64_t furthest; // its longest partial plan at the last review
  bool may_quit;    // if it stalls
  jmp_buf *escape;
} Lane;

// The lane must not move afterwards.
void lane_init(Lane *lane, Budget *budget, const Request *request, const Model *model,
               const Strategy *strategy);

static inline Lane *lane_of(const Engine *engine) {
  return (Lane *)engine->arena->allocator;
}

// Makes the engine of an idle lane. This is for a job of `lane_protect`.
void lane_start_engine(Lane *lane);

// Gives an idle or paused lane its turns of a round, each of about `work` units.
void lane_begin_round(Lane *lane, int64_t work);

// The same for its opening, which is over early if it stops making progress.
void lane_begin_opening(Lane *lane, int64_t work);

static inline bool lane_has_turn(const Lane *lane) {
  return lane->turns_taken != NONE && (lane->status == LANE_IDLE || lane->status == LANE_PAUSED);
}

// Goes on with those turns for about `slice` units at most, and returns the work done. How a round
// is sliced changes nothing else.
int64_t lane_run(Lane *lane, int64_t slice);

// Runs `job`, and tells whether it got to its end. If not, the status says why, and the lane
// takes no further job. A hook may call this while the lane runs.
bool lane_protect(Lane *lane, void (*job)(Lane *lane, void *context), void *context);

// The same, with SEARCH_FOUND for true, and else the limit that the lane ran into.
SearchOutcome lane_try(Lane *lane, void (*job)(Lane *lane, void *context), void *context);

// Fills an empty plan, which uses the budget's allocator, with the way to a node.
SearchOutcome lane_make_plan(Lane *lane, int node, Plan *plan);

SearchCounters lane_counters(const Lane *lane);

// Frees the lane's memory and makes it idle.
void lane_clear(Lane *lane);

#endif
