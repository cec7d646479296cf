// The ground literals that lookahead watches: those of the goal, which must hold at the end, and
// landmarks, which must hold at some time (Hoffmann, Porteous and Sebastia 2004).
#ifndef SYSTOLE_SEARCH_PRUNE_TARGETS_H
#define SYSTOLE_SEARCH_PRUNE_TARGETS_H

#include "search/expand/engine.h"

typedef struct {
  int fact;
  bool positive;
} Target;

// A target's number is its fact's `watch`.
typedef struct {
  VEC(Target) all; // the goal's come first
  int goal_count;
  Ints *by_literal; // facts, by predicate and sign
  Word *unmet;      // the state keeps it up to date
} Targets;

// The state must be the initial one.
Targets targets_find(Engine *engine, bool with_landmarks);

#endif
