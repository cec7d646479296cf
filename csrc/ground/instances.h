// Whole instances of methods and actions, with an object for every parameter. This is grounding for
// passes and scripts, so it has an engine of its own, on which no search runs.
#ifndef SYSTOLE_GROUND_INSTANCES_H
#define SYSTOLE_GROUND_INSTANCES_H

#include <setjmp.h>

#include "search/expand/engine.h"

// An action, or a method; the initial network is the method after the last.
typedef struct {
  bool is_action;
  int index;
} Owner;

typedef struct OwnerQuery OwnerQuery;

typedef struct {
  Engine engine; // first, so that the meter can find the grounder
  Request request;
  const Condition *needs; // by task
  OwnerQuery *queries;    // of the actions, and then of the methods
  Joiner joiner;
  int slot_count; // that the joiner has room for
  jmp_buf escape;
} Grounder;

// Only types and rigid facts restrict its instances.
Grounder *grounder_new(Arena *arena, const Model *model);

// From now on, the positive atoms of an instance must also hold in `state`. This must come before
// the first instance is asked for.
void grounder_require(Grounder *grounder, State *state);

// Runs `job`, and tells whether it ended within so much work and without `grounder_give_up`.
bool grounder_try(Grounder *grounder, int64_t work, void (*job)(void *context), void *context);
_Noreturn void grounder_give_up(Grounder *grounder);

// The variables of the owner, of which those that are not quantified are its parameters.
const Variables *owner_variables(const Model *model, Owner owner);

// For a job: calls `visit` with the values of the variables of each instance in which `terms` are
// these objects. An instance meets its own conditions, and those that its subtasks need.
void grounder_each(Grounder *grounder, Owner owner, Terms terms, const int *objects,
                   void (*visit)(void *context, const Value *values), void *context);

#endif
