// What the parts of pullup share.
#ifndef SYSTOLE_PASSES_PULLUP_H
#define SYSTOLE_PASSES_PULLUP_H

#include "analysis/hierarchy.h"
#include "analysis/initial.h"
#include "analysis/needs.h"
#include "ir/formula.h"
#include "ir/pass.h"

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

// pullup_fold.c: decides what is the same in all states.

// Folds every condition and effect. Returns whether an effect went away.
bool pullup_fold(Pullup *pullup);
Truth pullup_truth(Pullup *pullup, const Variables *variables, const Formula *literal);
void pullup_falsify(Pullup *pullup, Condition *condition);

// pullup_substitute.c: replaces the variables that can have only one value, and makes false the
// precondition of what has a variable with none. Returns whether it replaced any.
bool pullup_substitute(Pullup *pullup);

// pullup_trace.c: follows a literal back from a step of a method.

typedef struct {
  bool refuted; // it cannot hold before the step
  int since;    // otherwise: if it holds there, then it held before this step, too
} Origin;

Origin pullup_trace(Pullup *pullup, CallSite site, const Formula *literal);

// Whether what comes earlier in the method makes sure that the literal holds before the step.
bool pullup_is_known(Pullup *pullup, CallSite site, const Formula *literal);

// pullup_hoist.c: copies what each step needs to an earlier place. Returns whether it did.
bool pullup_hoist(Pullup *pullup);

// pullup_trim.c: makes true the literals that are known where they stand.
void pullup_trim(Pullup *pullup);

#endif
