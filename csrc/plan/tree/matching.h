// Searches for a pairing of a method's calls with the children of its node. The IPC format does not
// say which child is which, and with alike subtasks finding out is NP-hard.
#ifndef SYSTOLE_PLAN_TREE_MATCHING_H
#define SYSTOLE_PLAN_TREE_MATCHING_H

#include "plan/tree/candidates.h"
#include "plan/tree/frontier.h"

// One choice in the search, and how far its options have been tried.
typedef struct {
  Move move;
  int call;   // that chooses a child, or NONE if the next leader chooses a call
  int group;  // of the calls that a leader is looking at
  int cursor; // a slot in that group, or an idle child
  int below;  // in the cursor's class, the calls that are ready before this time are left to try
  int64_t budget; // when the turn began
} Turn;

typedef enum {
  STAGE_PLAIN,     // most searches end before pruning would pay
  STAGE_MEASURING, // the candidates are being worked out
  STAGE_PRUNING,
} Stage;

// A round looks for the pairings whose precondition holds at one time, the interval's start.
typedef struct {
  Frontier frontier;
  Clock clock;
  bool tests_precondition;
  Interval interval;
  int latest; // the last time at which a round may start
  int retry;  // the first at which a test that failed in this round may pass
  int round;
  Stage stage;
  int64_t patience; // the budget at which the plain stage ends
  bool begun;       // the search of this round and stage
  bool choosing;    // the last turn has no move
  VEC(Turn) turns;
  Candidates candidates;
  Ints clips;     // by next leader: up to this time, no child that is left cares when it may start
  Ints failed_at; // by number of pairs: whether a failure with so many is remembered
  Ints key;
} Matching;

typedef struct {
  Clock clock;
  int earliest;   // for the precondition
  bool as_listed; // the plan's list of the children must be in an order that the method allows
  bool skips_precondition;
} MatchingRequest;

// The method must have calls. `matching` is zeroed, or was used before.
void matching_start(Matching *matching, Instance *instance, MatchingRequest request);

// Pairs the instance in a further way by which all its children are done before `bound`, which
// must never rise. The precondition then holds at `interval.start`. Checks are ignored. It also
// finds none when the tree's budget is spent.
Outcome matching_next(Matching *matching, int bound);

#endif
