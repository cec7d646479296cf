// Finds the earliest time at which a task can be done, over all pairings in its subtree. A tree may
// be a million levels deep, so the work on a task stops when it needs that time of a child, and is
// resumed once the child's is known.
#ifndef SYSTOLE_PLAN_TREE_SCHEDULE_H
#define SYSTOLE_PLAN_TREE_SCHEDULE_H

#include "plan/tree/matching.h"
#include "plan/tree/placement.h"

// Which child may stand for which call. Each rule allows all that those before it do.
typedef enum {
  PAIR_BY_POSITION,
  PAIR_AS_LISTED, // the children are listed in some order that the method allows
  PAIR_FREELY,
} PairingRule;

// The work on one task.
typedef struct {
  Instance instance;
  Placement placement;
  Matching *matching; // made on first use
  Clock clock;
  bool searching; // or else only one pairing is possible
  bool placing;
  int best;   // the earliest time at which the task is done, under the pairings so far
  int enough; // no earlier time is wanted
} Attempt;

// `attempt` is zeroed, or was used before, and must not move while it runs.
void attempt_start(Attempt *attempt, Tree *tree, int node, int earliest, PairingRule rule,
                   Clock clock);

// The earliest time at which the task is done, NEVER, or UNKNOWN if the clock said so. If the time
// is `enough`, the instance and the placement show how.
int attempt_run(Attempt *attempt);

typedef struct {
  Attempt attempt;
  int first_waiting; // its result answers the questions from there on
} Frame;

// `(Schedule){tree, rule}` is ready for use, and must not move.
typedef struct {
  Tree *tree;
  PairingRule rule;
  Interner questions;  // each a node and a time
  Ints answers;        // by question
  Ints waiting;        // the questions that are being worked on
  VEC(Frame *) frames; // those beyond `depth` keep their memory for reuse
  int depth;
} Schedule;

// A clock that always knows. The node may be NONE, for the initial network.
Clock schedule_clock(Schedule *schedule);

#endif
