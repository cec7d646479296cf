// What the steps of the verifier share. Each step returns false when it has rejected the plan.
#ifndef SYSTOLE_PLAN_VERIFIER_H
#define SYSTOLE_PLAN_VERIFIER_H

#include "plan/solver.h"
#include "plan/verification.h"

// A node of the plan, in the model's terms. Time t is the state after t actions.
typedef struct {
  int callee;     // a task, or an action if `method` is NONE
  int method;     // in the model
  int start, end; // the times before its first action and after its last; equal if it has none
} Resolved;

typedef struct {
  Arena *arena;
  const Model *model;
  const Plan *plan;
  Solver solver;
  Ints preorder; // only the actions, if the tree is ignored
  Resolved *nodes;
  int *objects; // by symbol of the plan
  Verification *result;
} Verifier;

static inline int verifier_arg(const Verifier *verifier, int node, int index) {
  const Plan *plan = verifier->plan;
  return verifier->objects[plan_arg(plan, &plan->nodes.items[node], index)];
}

// Here and below, the node NONE is the initial network.
static inline const Method *verifier_method(const Verifier *verifier, int node) {
  const Model *model = verifier->model;
  return node == NONE ? &model->network : &model->methods.items[verifier->nodes[node].method];
}

static inline bool has_actions(const Resolved *node) {
  return node->start < node->end;
}

// Marks the plan as invalid at a node (NONE for the whole), and returns the message to complete.
Text *verifier_reject(Verifier *verifier, int node);

// The same, with a message whose subject is the node's method.
Text *verifier_reject_method(Verifier *verifier, int node);

#endif
