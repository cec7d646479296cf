// The ground task decomposition graph in full: the instances of tasks, actions and methods that
// take part in some finite refinement of the initial network, if nothing is deleted.
#ifndef SYSTOLE_GROUND_DECOMPOSITION_H
#define SYSTOLE_GROUND_DECOMPOSITION_H

#include "ground/grounding.h"

typedef struct {
  int method;    // the initial network is the method after the last
  int task;      // a call, or NONE for the initial network
  Span args;     // for the parameters, in `Decomposition.numbers`
  Span subtasks; // calls, likewise
  int missing;   // subtasks that cannot be refined
} GroundMethod;

typedef struct {
  int first_method, methods_end;
  Ints users; // the methods that have it as a subtask, once for each time
  bool is_refinable;
  bool is_kept; // it is in the graph
} GroundCall;

typedef struct {
  const State *facts; // all that hold in it can be reached
  Interner keys;      // of the calls: a callee as in analysis/hierarchy.h, and its arguments
  VEC(GroundCall) calls;
  VEC(GroundMethod) methods;
  Ints numbers;
} Decomposition;

// False if it takes more work. A classical model has just its actions.
bool decomposition_find(Arena *arena, const Model *model, int64_t work, Decomposition *graph);

static inline bool decomposition_keeps(const Decomposition *graph, const GroundMethod *method) {
  return method->missing == 0 && (method->task == NONE || graph->calls.items[method->task].is_kept);
}

#endif
