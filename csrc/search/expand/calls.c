#include "search/expand/calls.h"

#include "search/expand/fingerprint.h"

static bool needs_values(const Op *op, const Frame *frame, const Value *bindings) {
  const Routine *routine = op->routine;
  EACH (const Term, term, op->args)
    if (value_is_open(term_value(*term, bindings))) {
      int slot = term_variable(*term);
      if (routine->last_use[slot] > op->id || (frame->returns && routine->in_head[slot]))
        return true;
    }
  return false;
}

Call call_describe(Engine *engine, const Op *op, const Frame *frame, const Value *bindings) {
  bool is_tail = op[1].kind == OP_RETURN && !frame->returns;
  return (Call){.below = is_tail ? frame->below : fingerprint_rest(engine, op + 1, frame, bindings),
                .returns = needs_values(op, frame, bindings),
                .is_tail = is_tail};
}

int call_frame(Engine *engine, int node, const Call *call) {
  const Node *caller = engine_node(engine, node);
  if (call->is_tail)
    return caller->frame;
  const Frame *outer = engine_frame(engine, caller);
  Frame frame = {.below = call->below,
                 .caller = node,
                 .table = NONE,
                 .reach = NONE,
                 .reserved = NONE,
                 .returns = call->returns,
                 .start = outer->start,
                 .rest = estimate_sum(outer->rest, caller->op[1].rest)};
  PUSH(engine->arena, engine->graph.frames, frame);
  return engine->graph.frames.count - 1;
}

Node call_return(Engine *engine, int caller, int end) {
  const Node *returned = engine_node(engine, end);
  const Node *call = engine_node(engine, caller);
  Node node = engine_child(engine, end);
  node.op = call->op + 1;
  node.frame = call->frame;
  node.bindings = call->bindings;
  node.may_switch = returned->may_switch;
  engine_load_bindings(engine, call);
  for (int i = 0; i < call->op->args.count && engine_frame(engine, returned)->returns; i++)
    if (term_is_variable(call->op->args.items[i]))
      engine->joiner.bindings[term_variable(call->op->args.items[i])] =
          term_value(returned->op->routine->head.items[i], engine_bindings(engine, returned));
  return node;
}
