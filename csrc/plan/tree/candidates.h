// What can be known about the pairings of a method without trying them: when each child can run,
// and which calls it could stand for. It is worked out only where pairing proves hard.
#ifndef SYSTOLE_PLAN_TREE_CANDIDATES_H
#define SYSTOLE_PLAN_TREE_CANDIDATES_H

#include "plan/tree/bipartite.h"
#include "plan/tree/instance.h"

// The times between which a pairing must fit.
typedef struct {
  int start; // of the precondition
  int bound; // all children are done before it
} Interval;

typedef struct {
  int end;      // the earliest time at which the child is done
  int slack;    // the last time at which it may start and still be done then
  int deadline; // the last time at which it may start at all
} Window;

typedef struct {
  VEC(Window) windows; // by child
  int probed;          // how many of them have their slack and deadline
  Bipartite graph;     // of calls and children
  bool has_graph;      // not if they are very many
  Ints limits;         // by call
} Candidates;

typedef enum { OUTCOME_FOUND, OUTCOME_NONE, OUTCOME_UNKNOWN } Outcome;

// Forgets the windows. `candidates` is zeroed, or was used before.
void candidates_clear(Candidates *candidates);

// Finds the windows of the children, which are nodes in any order. There are none if a child
// cannot run in the interval.
Outcome candidates_measure(Candidates *candidates, Tree *tree, Ints children, Clock clock,
                           Interval interval);

// Then finds the graph, and returns whether it has a perfect matching. No call may be bound.
// `retry` is as for `instance_admits`, or NULL to ignore the precondition.
bool candidates_connect(Candidates *candidates, Instance *instance, Ints children,
                        Interval interval, int *retry);

#endif
