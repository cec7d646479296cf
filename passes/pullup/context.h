// What the parts of pullup share.
#ifndef SYSTOLE_PASSES_PULLUP_CONTEXT_H
#define SYSTOLE_PASSES_PULLUP_CONTEXT_H

#include "analysis/hierarchy.h"
#include "analysis/initial.h"
#include "analysis/needs.h"
#include "ir/formula.h"

enum { PULLED, TRIMMED, DECIDED, SUBSTITUTED, DROPPED_ACTIONS, DROPPED_TASKS, DROPPED_METHODS };

typedef struct {
  Model *model;
  Arena *scratch;
  long *counters;
  Sorts *sorts;
  Initial initial;
  Word *relied;        // see `PassRun`
  Word *achievable[2]; // the predicates that some effect deletes, and those that one adds
  // These hold from one removal or substitution to the next.
  Effects effects;
  Condition *needs;
  Word *interleaved;
} Pullup;

static inline bool pullup_is_rigid(const Pullup *pullup, const Formula *literal) {
  return literal->kind != FORMULA_ATOM ||
         bitset_has(pullup->effects.ranges.rigid, literal->predicate);
}

// Notes that a decision about the literal, if `truth` is one, rests on the initial state.
static inline Truth pullup_rely(Pullup *pullup, const Formula *literal, Truth truth) {
  if (literal->kind == FORMULA_ATOM && truth != TRUTH_UNKNOWN)
    bitset_add(pullup->relied, literal->predicate);
  return truth;
}

#endif
