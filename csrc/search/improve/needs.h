// What the rest of a plan needs of the state, at each position: the facts that it reads before it
// writes them. This is the regression of the goal through the plan. A condition with a quantifier
// needs all facts of its predicates as they are.
//
// It only tells which changes to the plan are worth trying; script.h checks every step.
#ifndef SYSTOLE_SEARCH_IMPROVE_NEEDS_H
#define SYSTOLE_SEARCH_IMPROVE_NEEDS_H

#include "search/improve/incumbent.h"

// A step's read or write of a fact, or its read of a whole predicate.
typedef struct {
  int subject; // the predicate, or the number of predicates plus the fact
  int position;
  bool writes;
  bool held; // before the step
} Access;

// A link in a list of facts. Lists share their tails, and NONE is the empty one.
typedef struct {
  int fact, next;
} Suspect;

typedef struct {
  const Incumbent *plan;
  bool is_ready;        // the rest is worked out at the first question
  VEC(Access) accesses; // by position
  Ints first_access;    // by position
  Ints by_subject;      // the accesses
  Ints first_of;        // by subject, in `by_subject`
  VEC(bool) at_goal;    // by fact
  VEC(Suspect) suspects;
} Needs;

// A node that stands in for a position of the plan.
typedef struct {
  int node, position;
  int suspects; // the only facts in which its state may fail the needs there
} StandIn;

// For when the plan has changed.
void needs_reset(Needs *needs);

// The stand-in for a later position, whose node descends from that of `from`.
StandIn needs_move_on(Needs *needs, StandIn from, int node, int position);

// Whether its state has what the rest of the plan needs. It drops suspects that it has cleared.
bool needs_are_met(Needs *needs, StandIn *at);

// Whether such a move would leave no need unmet, save those that it has nothing to do with. The
// state must be the node's.
bool needs_are_kept(Needs *needs, StandIn from, int node, int position);

#endif
