// Interleaving. A partially ordered method forks a stack for each subtask, and goes on when all
// have ended.
//
// Steps that neither read nor change the state commute with all others, so each is taken as late as
// it can be: search switches stacks only after an action, or a condition that reads the state. A
// stack that ends without such a step did so for the sake of what comes after it, so search then
// stays within its fork. No sequence of actions is lost by either rule.
#ifndef SYSTOLE_SEARCH_EXPAND_STACKS_H
#define SYSTOLE_SEARCH_EXPAND_STACKS_H

#include "search/expand/engine.h"

// Whether the node's moves are those to each stack that can run.
static inline bool stacks_offer_choice(const Engine *engine, const Node *node) {
  return node->may_switch && node->op->kind != OP_RETURN && node->op->kind != OP_FORK &&
         !engine_stacks(engine, node)->alone;
}

// Whether the node's next step may read or change the state.
static inline bool stacks_allow_state(const Engine *engine, const Node *node) {
  return node->stacks == NONE || !engine_stacks(engine, node)->closing;
}

// The successor of a node at a fork, and of one at the end of a branch.
Node stacks_fork(Engine *engine, int parent);
Node stacks_join(Engine *engine, int parent);

// Whether a node with a choice may go on with the stack at this place.
bool stacks_can_run(const Engine *engine, const Node *node, int place);

// Copies the stacks of a node, with the running one up to date. Returns the index of the first.
int stacks_save(Engine *engine, const Node *node);

// The successor that goes on with the stack at a place of the `saved` ones.
Node stacks_switch(Engine *engine, int parent, int saved, int place);

#endif
