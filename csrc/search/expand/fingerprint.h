// Fingerprints of nodes and their parts. Equal ones stand for things that have the same plans.
// Variables that nothing reads any more do not count.
#ifndef SYSTOLE_SEARCH_EXPAND_FINGERPRINT_H
#define SYSTOLE_SEARCH_EXPAND_FINGERPRINT_H

#include "search/expand/engine.h"

// The node's state, with its place among the plans to avoid.
static inline Hash fingerprint_state(const Engine *engine, const Node *node) {
  Hash hash = engine->history.snapshots.items[node->snapshot].hash;
  return node->prefix == NONE ? hash : hash_xor(hash, hash_member(~node->prefix));
}

// The tasks that remain in a routine from `op` on, and below it.
Hash fingerprint_rest(Engine *engine, const Op *op, const Frame *frame, const Value *bindings);

// A call with its arguments, after whatever `prefix` stands for.
Hash fingerprint_call(Engine *engine, Hash prefix, const Op *op, const Value *bindings,
                      bool returns);

// As `fingerprint_rest`, but the same for the same tasks in whichever routine the first stands.
Hash fingerprint_stack(Engine *engine, const Op *op, const Frame *frame, const Value *bindings);

// Works out `members` and `has_roles` of the stacks of a set, from `own` and `role`.
void fingerprint_sum_up(Stack *stacks, int count);

// The whole node. Neither the order of its stacks counts, nor how unordered ones are nested.
Hash fingerprint_node(Engine *engine, const Node *node);

#endif
