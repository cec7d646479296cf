// What the verifier finds out about a plan.
#ifndef SYSTOLE_PLAN_VERIFICATION_H
#define SYSTOLE_PLAN_VERIFICATION_H

#include "plan/plan.h"
#include "plan/text.h"
#include "plan/world.h"

typedef enum {
  VERDICT_VALID,
  VERDICT_INVALID,
  VERDICT_UNDECIDED, // there were too many ways to match alike subtasks with their method
} Verdict;

// How the tree of a valid plan follows from the model, for a node or, after the last, the roots.
typedef struct {
  const Method *method; // NULL for an action
  int *values;          // by variable of the method; a quantified one's means nothing
  int *subtasks;        // by call of the method: a node
  const int *written;   // the calls in the order of the method's text
  int time;             // at which the precondition holds
} Derivation;

typedef struct {
  Verdict verdict;
  Text why;    // unless the plan is valid, and for `misordered`
  int node;    // that `why` is about, or NONE
  int place;   // in the plan's text, of what `why` is about, or 0; see `Plan.places`
  double cost; // of a valid plan
  World world; // its log has what each action of a valid plan changed
  // The plan is valid, but lists some subtasks in an order that their method does not allow.
  bool misordered;
  Derivation *derivations; // by node, if they were asked for and the model has a hierarchy
} Verification;

#endif
