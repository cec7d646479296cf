#include "search/expand/fingerprint.h"

Hash fingerprint_rest(Engine *engine, const Op *op, const Frame *frame, const Value *bindings) {
  const Routine *routine = op->routine;
  int size = 0;
  engine->key[size++] = op->id * 2 + frame->returns;
  for (int slot = 0; slot < routine->slot_count; slot++)
    if (routine->last_use[slot] >= op->id || (frame->returns && routine->in_head[slot]))
      engine->key[size++] = bindings[slot];
  return hash_ints(frame->below, engine->key, size);
}

Hash fingerprint_call(Engine *engine, Hash prefix, const Op *op, const Value *bindings,
                      bool returns) {
  int size = op_spell_call(op, bindings, engine->key);
  engine->key[size++] = returns;
  return hash_ints(prefix, engine->key, size);
}

Hash fingerprint_stack(Engine *engine, const Op *op, const Frame *frame, const Value *bindings) {
  if (op->kind == OP_RETURN && !frame->returns)
    return frame->below;
  Value *args = engine->call_args;
  if ((op->kind != OP_CALL && op->kind != OP_ACTION) || !terms_resolve(op->args, bindings, args))
    return fingerprint_rest(engine, op, frame, bindings);
  bool is_tail = op[1].kind == OP_RETURN && !frame->returns;
  Hash below = is_tail ? frame->below : fingerprint_rest(engine, op + 1, frame, bindings);
  return fingerprint_call(engine, below, op, bindings, op->kind == OP_ACTION);
}

// What a stack adds to its parent's sum, if its tasks and its branches stand for these values.
static Hash share_of(const Stack *stack, Hash own, Hash members) {
  Hash whole = own;
  if (stack->waits == FORKED) {
    int words[sizeof members / sizeof(int)];
    memcpy(words, &members, sizeof members);
    whole =
        stack_is_transparent(stack) ? members : hash_ints(own, words, sizeof words / sizeof(int));
  }
  return stack->role == NONE ? whole : hash_ints(whole, &stack->role, 1);
}

void fingerprint_sum_up(Stack *stacks, int count) {
  for (int i = 0; i < count; i++) {
    stacks[i].members = (Hash){0, 0};
    stacks[i].has_roles = false;
  }
  for (int i = count - 1; i > 0; i--) {
    Stack *parent = &stacks[stacks[i].parent];
    parent->members =
        hash_sum(parent->members, share_of(&stacks[i], stacks[i].own, stacks[i].members));
    parent->has_roles |= stacks[i].role != NONE;
  }
}

Hash fingerprint_node(Engine *engine, const Node *node) {
  Hash own = fingerprint_stack(engine, node->op, engine_frame(engine, node),
                               engine_bindings(engine, node));
  const StackSet *set = engine_stacks(engine, node);
  if (!set)
    return hash_xor(own, fingerprint_state(engine, node));
  // A node that may not switch has only the plans in which the running stack goes on.
  bool is_committed = !node->may_switch && !set->alone;
  const Stack *stack = engine_stack(engine, set, set->running);
  Hash share =
      share_of(stack, is_committed ? hash_ints(own, &(int){NONE}, 1) : own, stack->members);
  while (stack->parent != NONE) {
    const Stack *parent = engine_stack(engine, set, stack->parent);
    Hash others = hash_less(parent->members, share_of(stack, stack->own, stack->members));
    share = share_of(parent, parent->own, hash_sum(others, share));
    if (stack->parent == set->focus) // the running stack lies below it
      share = hash_ints(share, &(int){set->closing}, 1);
    stack = parent;
  }
  return hash_xor(share, fingerprint_state(engine, node));
}
