// One use of a method in the plan, whose variables get their values as its calls are paired with
// the children of its node. Also what all walks over the tree share.
#ifndef SYSTOLE_PLAN_TREE_INSTANCE_H
#define SYSTOLE_PLAN_TREE_INSTANCE_H

#include "plan/tree/outline.h"
#include "plan/verifier.h"

typedef struct {
  Verifier *verifier;
  Outline *outlines; // by method, each made on first use; the network's comes last
  bool may_wait;     // for a condition to become true, while unordered tasks go on
  int64_t budget;    // of steps that may be spent on choosing among pairings
  int *shapes;       // by node without actions, on first use: equal for equal subtrees
  Interner failures; // the states of matchings that lead nowhere
  int rounds;        // tells those of different matchings apart
} Tree;

Outline *tree_outline(Tree *tree, int node);

enum { UNKNOWN = -2 }; // in place of a time

// Tells the earliest time at which a node is done if it may start at `time`, or NEVER. After
// UNKNOWN, whoever asked must stop, and ask again when it is resumed.
typedef struct {
  int (*finish)(void *context, int node, int time);
  void *context;
} Clock;

// Goes by a node's actions alone, as if no method had a condition.
Clock clock_of_actions(Tree *tree);

typedef struct {
  Tree *tree;
  Outline *outline;
  int node; // NONE for the initial network
  Ints children;
  Scope scope;
  int *bound_by;       // by variable: the call that gave it its value, or NONE
  const int *subtasks; // by call, once all are paired: a node
  Ints memory;
} Instance;

// Binds the task's arguments, and the method's if the plan has them. `instance` is zeroed, or was
// used before. Returns false if they do not fit, or the number of children does not.
bool instance_start(Instance *instance, Tree *tree, int node);

// Binds the call's variables so that it equals the node, or else changes nothing and returns false.
bool instance_bind(Instance *instance, int call, int node);
void instance_unbind(Instance *instance, int call);

// Pairs each call with the child in its place, or else changes nothing and returns false.
bool instance_pair_by_position(Instance *instance);

// The same for the only pairing of a method without alike calls.
bool instance_pair_by_name(Instance *instance);

// Whether the call bound a variable of the precondition. The outline must be classified.
bool instance_narrows_precondition(const Instance *instance, int call);

// Whether the precondition can hold at this time. If not, `retry` is lowered to the next time at
// which that may change.
bool instance_admits(Instance *instance, int time, int *retry);

// What such a test takes from the budget.
static inline int instance_test_cost(const Instance *instance) {
  return 1 + 4 * instance->outline->method->precondition.count;
}

// The last time at which the precondition may be tested, if the first is `earliest`.
int instance_latest(const Instance *instance, int earliest);

// The groups of the calls that may stand for the node. The outline must be classified.
Groups instance_groups(const Instance *instance, int node);

#endif
