// A plan: a forest over names, independent of any model. Where tasks interleave, the order of
// execution is not that of the leaves.
#ifndef SYSTOLE_PLAN_PLAN_H
#define SYSTOLE_PLAN_PLAN_H

#include <stdbool.h>

#include "support/interner.h"

typedef struct {
  int task;                     // the symbol of the task or action
  int method;                   // a symbol, or NONE for an action
  int first_arg, arg_count;     // in `Plan.args`
  int first_child, child_count; // in `Plan.children`
} PlanNode;

// A node whose name and first arguments were read from one word, `name[a,b]`.
typedef struct {
  int node;
  int word; // a symbol
  int arg_count;
} Bracketed;

// `(Plan){.arena.allocator = allocator}` is an empty plan.
typedef struct {
  Arena arena;
  Interner symbols;
  VEC(PlanNode) nodes;
  Ints args;      // symbols
  Ints children;  // nodes
  Ints roots;     // nodes
  Ints actions;   // nodes, in the order of execution
  Ints ids;       // by node: its number in the IPC format, once the plan is numbered or read
  Ints places;    // by node, if the plan was read: its line, or in the HDDL format its position
  int root_place; // the same for the list of the roots
  VEC(Bracketed) bracketed;
  // A plan that was read in the HDDL format has these two, and its children are in the order of
  // their method's text. The initial network's arguments come after those of the last node.
  Ints labels;      // by node: a symbol
  Ints method_args; // by node: where its method's arguments start in `args`; then their end
  int top_after;    // one more than the node of a `__top` task that was read as the only root, or 0
  double cost;
  bool flat; // only a sequence of actions, with no claim about a hierarchy
} Plan;

static inline const char *plan_name(const Plan *plan, int symbol) {
  return interner_key(&plan->symbols, symbol);
}

static inline int plan_arg(const Plan *plan, const PlanNode *node, int index) {
  return plan->args.items[node->first_arg + index];
}

static inline int plan_child(const Plan *plan, const PlanNode *node, int index) {
  return plan->children.items[node->first_child + index];
}

// The children of a node, or the roots if it is NONE.
static inline Ints plan_children(const Plan *plan, int node) {
  if (node == NONE)
    return plan->roots;
  const PlanNode *parent = &plan->nodes.items[node];
  int count = parent->child_count;
  return (Ints){count ? &plan->children.items[parent->first_child] : NULL, count, count};
}

static inline bool plan_has_method_args(const Plan *plan) {
  return plan->method_args.count > 0;
}

// The arguments of a node's method, or of the initial network if it is NONE. The plan must have
// them.
Ints plan_method_args(const Plan *plan, int node);

// A view of the plan with its own `children` and `roots`, so that they can be put in another order.
// It must not grow.
Plan plan_view(Arena *arena, const Plan *plan);

// Appends a node in postfix order: it adopts the last `child_count` roots and becomes a root.
// Returns false, having changed nothing, if there are too few roots.
bool plan_append(Plan *plan, int task, int method, const int *args, int arg_count, int child_count);

// The nodes below the roots, parents first. No node may be the child of two.
Ints plan_preorder(Arena *arena, const Plan *plan);

// Whether the actions are executed in the order in which they stand in `preorder`.
bool plan_is_sequential(const Plan *plan, Ints preorder);

// Gives ids to the actions in their order, and then to the tasks, parents first.
void plan_number(Plan *plan, Arena *scratch);

// Makes the `__top` task the root, if the plan has one, or else makes its subtasks the roots.
void plan_show_top(Plan *plan, bool shown);

// Takes each word `name[a,b]` that is among `names` for a name after all.
void plan_join_brackets(Plan *plan, const Interner *names);

// Drops the tasks, and so makes the plan flat.
void plan_flatten(Plan *plan);

#endif
