// A trial: the verifier's run through the rest of a course, from the current state.
#ifndef SYSTOLE_ACTING_TRIAL_H
#define SYSTOLE_ACTING_TRIAL_H

#include "acting/cut.h"

typedef struct {
  const Course *course;
  Verification result; // its world has the states up to the first action that cannot be done
  int fault;           // the course's node at which the rest first fails, or NONE
  int *origins;        // by node of the rest's plan: the course's
  int plan_size;
} Trial;

// The whole rest, with the methods under way kept.
static inline CutRequest cut_of_rest(void) {
  return (CutRequest){NETWORK_NODE, INT_MAX, NONE, false};
}

// `model` has the current state and the network of `cut_of_rest`. Fills the empty `plan` with the
// rest. All three must outlive the trial, which lies in `arena`.
Trial trial_run(const Course *course, const Model *model, Plan *plan, Arena *arena);

// The world's model with the state at a time as its initial one. A trial may be kept for long, so
// this lies in `arena` and not in the world's.
Model model_at_time(World *world, int time, Arena *arena);

// The `Timing.times` of a valid rest in a partially ordered model, or NULL.
const int *trial_times(const Trial *trial, Arena *arena);

#endif
