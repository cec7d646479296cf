#include "search/expand/moves.h"

#include "search/expand/actions.h"
#include "search/expand/calls.h"

bool node_has_open_slot(const Engine *engine, const Node *node) {
  const Value *bindings = engine_bindings(engine, node);
  for (int slot = 0; slot < node->op->routine->slot_count; slot++)
    if (value_is_open(bindings[slot]))
      return true;
  return false;
}

static void reserve_cursors(Engine *engine, Expansion *expansion, int count) {
  Ints *ints = &engine->graph.ints;
  expansion->cursors = ints->count;
  RESERVE(engine->arena, *ints, count);
  ints->count += count;
}

static const Procedure *procedure_of(const Engine *engine, const Expansion *expansion) {
  return &engine->program.procedures[engine_node(engine, expansion->node)->op->callee];
}

static const Ints *standard_order(const Engine *engine, const Procedure *procedure) {
  return engine->policy.order == ORDER_WRITTEN ? &procedure->written : &procedure->cheapest_first;
}

void moves_begin_methods(Engine *engine, Expansion *expansion, int frame) {
  const Procedure *procedure = procedure_of(engine, expansion);
  expansion->phase = PHASE_METHODS;
  expansion->owner = frame;
  expansion->end = standard_order(engine, procedure)->count;
  reserve_cursors(engine, expansion, procedure->cursor_count);
}

int *moves_own_order(Engine *engine, Expansion *expansion) {
  const Ints *order = standard_order(engine, procedure_of(engine, expansion));
  int first = ints_append(engine->arena, &engine->graph.ints, order->items, order->count);
  expansion->own_order = true;
  return engine->graph.ints.items + first;
}

void moves_begin(Engine *engine, Expansion *expansion) {
  const Node *node = engine_node(engine, expansion->node);
  const Frame *frame = engine_frame(engine, node);
  if (node->op->kind == OP_RETURN) {
    expansion->phase = frame->caller == NONE ? PHASE_DONE : PHASE_RETURN;
  } else if (node->op->kind == OP_CALL) {
    Call call = call_describe(engine, node->op, frame, engine_bindings(engine, node));
    moves_begin_methods(engine, expansion, call_frame(engine, expansion->node, &call));
  } else {
    expansion->phase = PHASE_MATCHES;
    expansion->may_bind = node_has_open_slot(engine, node);
    if (expansion->may_bind)
      reserve_cursors(engine, expansion, join_cursor_count(&node->op->query));
  }
}

static bool next_match(Engine *engine, Expansion *expansion, Move *move) {
  const Node *node = engine_node(engine, expansion->node);
  Query *query = &node->op->query;
  bool may_bind = expansion->may_bind;
  engine_load_bindings(engine, node);
  Match match = MATCH_LAST;
  if (may_bind || query->tests.count > 0 || query->impossible)
    match =
        join(&engine->joiner, query,
             may_bind ? engine->graph.ints.items + expansion->cursors : NULL, expansion->resume);
  expansion->phase = match == MATCH_FOUND ? PHASE_MATCHES : PHASE_DONE;
  if (match == MATCH_NONE)
    return false;
  expansion->resume = expansion->fruitful = true;
  move->kind = node->op->kind == OP_ACTION ? MOVE_APPLY : MOVE_CHECK;
  move->node = engine_child(engine, expansion->node);
  move->rebinds = may_bind;
  return true;
}

static bool next_method(Engine *engine, Expansion *expansion, Move *move) {
  const Node *node = engine_node(engine, expansion->node);
  const Procedure *procedure = procedure_of(engine, expansion);
  int *cursors = engine->graph.ints.items + expansion->cursors;
  const int *order = expansion->own_order ? cursors + procedure->cursor_count
                                          : standard_order(engine, procedure)->items;
  Value *args = engine->call_args;
  terms_resolve(node->op->args, engine_bindings(engine, node), args);
  while (expansion->next < expansion->end) {
    Routine *routine = &engine->program.routines[order[expansion->next]];
    Match match = MATCH_NONE;
    engine->meter.work += 2;
    if (routine_bind_head(routine, &engine->domains, args, engine->joiner.bindings))
      match = join(&engine->joiner, &routine->entry, cursors, expansion->resume);
    expansion->resume = match == MATCH_FOUND;
    expansion->next += !expansion->resume;
    if (match == MATCH_NONE)
      continue;
    expansion->fruitful = true;
    if (expansion->next == expansion->end)
      expansion->phase = PHASE_DONE;
    move->kind = MOVE_DECOMPOSE;
    move->node = engine_child(engine, expansion->node);
    move->node.op = routine->ops.items;
    move->node.frame = expansion->owner;
    move->node.depth++;
    move->rebinds = true;
    engine->counters.decompositions++;
    return true;
  }
  expansion->phase = PHASE_DONE;
  return false;
}

static bool next_return(Engine *engine, Expansion *expansion, Move *move) {
  const Frame *frame = engine_frame(engine, engine_node(engine, expansion->node));
  expansion->phase = PHASE_DONE;
  move->kind = MOVE_RETURN;
  move->node = call_return(engine, frame->caller, expansion->node);
  move->rebinds = frame->returns;
  return true;
}

bool moves_next(Engine *engine, Expansion *expansion, Move *move) {
  switch (expansion->phase) {
  case PHASE_MATCHES:
    return next_match(engine, expansion, move);
  case PHASE_METHODS:
    return next_method(engine, expansion, move);
  case PHASE_RETURN:
    return next_return(engine, expansion, move);
  default:
    return false;
  }
}

void move_take(Engine *engine, Move *move) {
  if (move->kind == MOVE_APPLY)
    actions_apply(engine, &move->node);
  move->node.op += move->kind == MOVE_APPLY || move->kind == MOVE_CHECK;
  meter_charge(&engine->meter, 6);
}

int move_add(Engine *engine, Move *move) {
  Graph *graph = &engine->graph;
  if (move->rebinds)
    move->node.bindings = ints_append(engine->arena, &graph->ints, engine->joiner.bindings,
                                      move->node.op->routine->slot_count);
  PUSH(engine->arena, graph->nodes, move->node);
  engine->counters.nodes++;
  return graph->nodes.count - 1;
}
