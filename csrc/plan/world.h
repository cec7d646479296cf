// The verifier's state: facts, with a log that lets it go back and forth along a plan.
// It deliberately shares nothing with the state of search.
#ifndef SYSTOLE_PLAN_WORLD_H
#define SYSTOLE_PLAN_WORLD_H

#include <limits.h>

#include "ir/model.h"
#include "support/bitset.h"

enum { NEVER = INT_MAX }; // as a time

typedef struct Relation Relation;

typedef struct {
  int predicate, fact;
  bool added;
} Change;

typedef struct {
  Arena *arena;
  const Model *model;
  Relation *relations; // by predicate, each loaded on first use
  Ints *subtypes;      // by type, the direct ones
  Ints *objects;       // by type, those declared with it
  Word **members;      // by type, each computed on first use
  VEC(Change) log;
  Ints log_sizes; // by time
  int time;       // the number of actions that the current facts reflect
  // With a history: the first time at which a query since the last seek may get another answer.
  int expiry;
  bool has_history;
} World;

// The initial state.
World world_new(Arena *arena, const Model *model);

const Word *world_find_members(World *world, int type);

// The objects of a type.
static inline const Word *world_members(World *world, int type) {
  return world->members[type] ? world->members[type] : world_find_members(world, type);
}

bool world_holds(World *world, int predicate, const int *objects);

// The true facts that agree with `pattern` wherever it is not negative, and rarely a few more.
// The list lasts until the facts change.
Ints world_matches(World *world, int predicate, const int *pattern);

// The arguments of a fact. They last until the next `world_step`.
const int *world_fact(const World *world, int predicate, int fact);

// Applies an action at the latest time. Each list holds rows of a predicate and its arguments.
void world_step(World *world, Ints deleted, Ints added);

// Moves to the state after `time` actions, at a cost in proportion to the changes between.
void world_seek(World *world, int time);

// The model with the current facts as its initial state. It shares all else with the world's.
Model world_as_model(World *world);

// Notes when each fact changes. From then on seeking is free and `expiry` is kept, queries cost a
// little more, and there may be no further step.
void world_keep_history(World *world);

#endif
