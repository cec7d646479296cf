// What a search has built. Nodes never change, so a strategy may take them up in any order.
#ifndef SYSTOLE_SEARCH_EXPAND_GRAPH_H
#define SYSTOLE_SEARCH_EXPAND_GRAPH_H

#include "search/compile/program.h"
#include "state/hash_map.h"
#include "state/history.h"

// A routine that is about to run one of its operations in some state. With the frames below it,
// that is a stack. Where tasks interleave, it is the running one of a set of stacks.
typedef struct {
  Op *op;
  int frame;
  int bindings; // in `Graph.ints`
  int snapshot;
  int prefix;   // the actions so far, as a place in the plans to avoid
  int previous; // the node that led here; after a tabled call, the call
  int answer;   // after a tabled call, the return that it was fed; else NONE
  int pending;  // the landmarks that have not held on the way here
  int depth, length;
  signed stacks : 31;  // the set, or NONE
  bool may_switch : 1; // to another stack, before the next call, check or action
  double cost;
} Node;

// What happens when a routine returns. A tail call inherits its caller's frame.
typedef struct {
  Hash below;    // stands for all the remaining tasks below
  int caller;    // the node whose call goes on; NONE at the bottom of a stack and in a table
  int table;     // the table that gets the answer, or NONE
  int reach;     // lookahead's set of what these may achieve
  int reserved;  // the facts that these cannot do without
  bool returns;  // the caller needs values for its open arguments
  double start;  // the cost at which the innermost table on this stack began, or zero
  Estimate rest; // cost: of these within that table; steps: also of its first caller
} Frame;

// The frames at the bottom of a stack: the first, and that of a branch without and with `returns`.
enum { ROOT_FRAME, BRANCH_FRAME, BINDING_BRANCH_FRAME };

enum { FORKED = -1 }; // in place of `Stack.waits`: it waits for all the branches of its `op`

// Tells a branch from the others along a path.
typedef struct {
  int depth, branch; // at its fork
} StackName;

typedef struct {
  Op *op;
  int frame, bindings;
  int parent; // the place in the set of the stack that forked it, which is earlier; NONE in the
              // first
  int branch; // of that fork
  int waits;  // for so many predecessors
  int role;   // a number for the branch if that orders or binds anything; else NONE
  int reach;  // look-ahead's set of what it may achieve, or NONE until that is asked
  StackName name;
  bool has_roles; // one of its branches has
  Hash own;       // stands for its tasks, without its branches
  Hash members;   // the sum for its branches
} Stack;

// The operation with which a stack will go on.
static inline Op *stack_rest(const Stack *stack) {
  return stack->op + (stack->waits == FORKED);
}

// Whether a forked stack is no more than the set of its branches.
static inline bool stack_is_transparent(const Stack *stack) {
  return stack->op[1].kind == OP_RETURN && stack->frame == BRANCH_FRAME && !stack->has_roles;
}

// All stacks of a node. The entry of the running one is out of date, as the node stands for it.
typedef struct {
  int first, count; // in `Graph.stacks`
  int running;
  int focus;     // unless NONE, the next switch must go to a stack below this fork
  bool closing;  // and all of those must end without reading or changing the state
  bool alone;    // no other stack can run before this one ends
  int reach;     // as in a stack, for all but the running one
  Estimate rest; // of all but the running one
} StackSet;

// A decomposition, a check or an action on the way to a node.
typedef struct {
  int from, to; // nodes; `to` is the first in the method, or the one after the operation
} PathStep;

typedef VEC(PathStep) Path;

// One call in one state, solved once for all who make it.
typedef struct {
  int start; // the first consumer
  Ints consumers, answers;
} Table;

// Sizes that the graph can be cut back to.
typedef struct {
  int nodes, frames, ints, snapshots, tables, stacks, stack_sets;
} Extent;

typedef struct {
  VEC(Node) nodes;
  VEC(Frame) frames;
  Ints ints; // bindings, cursors and method orders
  VEC(Stack) stacks;
  VEC(StackSet) stack_sets;
  VEC(Table) tables;
  HashMap seen; // nodes and answers; under a bound, to their index in `seen_costs`
  VEC(double) seen_costs;
  HashMap calls; // (task, arguments, state) to its table, or NONE if made only once
  Extent pinned; // tables refer to things up to here
} Graph;

#endif
