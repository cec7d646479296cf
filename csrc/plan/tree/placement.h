// Places a method's conditions in time, once its calls are paired. A condition is like an action
// without effects, and the precondition comes before all subtasks. Testing each as early as it
// holds never hurts another, and gives the earliest time at which the task is done.
#ifndef SYSTOLE_PLAN_TREE_PLACEMENT_H
#define SYSTOLE_PLAN_TREE_PLACEMENT_H

#include "plan/tree/instance.h"

typedef struct {
  int step; // the next of the method, or NONE for its precondition; after a failure, that which
            // failed
  int call; // the next
  int row;  // the next to pass the call
  // A row is a time up to which it has come. In a method with checks, the values of the variables
  // follow, as those that no call binds must stay the same through all conditions.
  Ints rows, next_rows;
  Ints times; // for each call, when it may start and when it is done, in the last row
} Placement;

// `placement` is zeroed, or was used before.
void placement_start(Placement *placement, Instance *instance, int earliest);

// The earliest time at which the task is done, NEVER, or UNKNOWN if the clock said so.
int placement_run(Placement *placement, Instance *instance, Clock clock);

// Whether the task will be done exactly when the subtask is that `placement_run` stopped at.
bool placement_is_at_tail(const Placement *placement, const Instance *instance);

static inline int placement_ready(const Placement *placement, int call) {
  return placement->times.items[2 * (size_t)call];
}

// The variables in the row that has come to the earliest time, and that time.
Scope placement_best_row(const Placement *placement, const Instance *instance, int *time);

#endif
