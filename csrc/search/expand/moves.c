#include "search/expand/moves.h"

#include "search/expand/actions.h"
#include "search/expand/calls.h"
#include "search/expand/stacks.h"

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
  if (stacks_offer_choice(engine, node)) {
    expansion->phase = PHASE_STACKS;
    expansion->end = engine_stacks(engine, node)->count;
    expansion->owner = NONE;
  } else if (node->op->kind == OP_RETURN || node->op->kind == OP_FORK) {
    expansion->phase = engine_is_goal(node) ? PHASE_DONE : PHASE_FORCED;
  } else if (node->op->kind == OP_CALL) {
    Call call = call_describe(engine, node->op, frame, engine_bindings(engine, node));
    moves_begin_methods(engine, expansion, call_frame(engine, expansion->node, &call));
  } else {
    expansion->phase = PHASE_MATCHES;
    expansion->may_bind = node_has_open_slot(engine, node);
    if (expansion->may_bind)
      reserve_cursors(engine, expansion, query_cursor_count(&node->op->query));
  }
}

static bool find_match(Engine *engine, Expansion *expansion, const Node *node) {
  Query *query = &node->op->query;
  engine_load_bindings(engine, node);
  Match match = MATCH_LAST;
  if (expansion->may_bind || query->tests.count > 0 || query->impossible)
    match = join(&engine->joiner, query,
                 expansion->may_bind ? engine->graph.ints.items + expansion->cursors : NULL,
                 expansion->resume);
  expansion->phase = match == MATCH_FOUND ? PHASE_MATCHES : PHASE_DONE;
  expansion->resume = true;
  return match != MATCH_NONE;
}

static bool next_match(Engine *engine, Expansion *expansion, Move *move) {
  const Node *node = engine_node(engine, expansion->node);
  const Op *op = node->op;
  bool uses_state = node->stacks != NONE && (op->query.reads_state || op->kind == OP_ACTION);
  if (uses_state && !stacks_allow_state(engine, node))
    expansion->phase = PHASE_DONE;
  while (expansion->phase != PHASE_DONE && find_match(engine, expansion, node)) {
    double cost = op->prices.count > 0 ? actions_cost(engine, op) : op->least_cost;
    if (isnan(cost))
      continue;
    expansion->fruitful = true;
    move->kind = op->kind == OP_ACTION ? MOVE_APPLY : MOVE_CHECK;
    move->node = engine_child(engine, expansion->node);
    move->node.cost += cost;
    move->node.may_switch = uses_state;
    move->rebinds = expansion->may_bind;
    return true;
  }
  return false;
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
    if ((!routine->entry.reads_state || stacks_allow_state(engine, node)) &&
        routine_bind_head(routine, &engine->domains, args, engine->joiner.bindings))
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
    if (node->stacks != NONE && engine->graph.frames.items[expansion->owner].table != NONE)
      move->node.stacks = NONE; // a table is solved for all its callers
    move->node.may_switch = move->node.stacks != NONE && routine->entry.reads_state;
    move->rebinds = true;
    engine->counters.decompositions++;
    return true;
  }
  expansion->phase = PHASE_DONE;
  return false;
}

// The running stack comes first, so that plans with few switches do.
static bool next_stack(Engine *engine, Expansion *expansion, Move *move) {
  const Node *node = engine_node(engine, expansion->node);
  const StackSet *set = engine_stacks(engine, node);
  expansion->fruitful = true;
  while (expansion->next < expansion->end) {
    int place = (set->running + expansion->next++) % set->count;
    if (!stacks_can_run(engine, node, place))
      continue;
    if (expansion->owner == NONE && (place != set->running || set->focus != NONE))
      expansion->owner = stacks_save(engine, node);
    move->kind = MOVE_SWITCH;
    move->node = stacks_switch(engine, expansion->node, expansion->owner, place);
    move->rebinds = false;
    engine_load_bindings(engine, &move->node);
    return true;
  }
  expansion->phase = PHASE_DONE;
  return false;
}

static bool next_forced(Engine *engine, Expansion *expansion, Move *move) {
  const Node *node = engine_node(engine, expansion->node);
  const Frame *frame = engine_frame(engine, node);
  expansion->phase = PHASE_DONE;
  move->kind = MOVE_FORCED;
  if (node->op->kind == OP_RETURN && frame->caller != NONE) {
    move->node = call_return(engine, frame->caller, expansion->node);
    move->rebinds = frame->returns;
    return true;
  }
  move->node = (node->op->kind == OP_FORK ? stacks_fork : stacks_join)(engine, expansion->node);
  move->rebinds = false;
  engine_load_bindings(engine, &move->node);
  return true;
}

bool moves_next(Engine *engine, Expansion *expansion, Move *move) {
  switch (expansion->phase) {
  case PHASE_MATCHES:
    return next_match(engine, expansion, move);
  case PHASE_METHODS:
    return next_method(engine, expansion, move);
  case PHASE_STACKS:
    return next_stack(engine, expansion, move);
  case PHASE_FORCED:
    return next_forced(engine, expansion, move);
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

int moves_settle(Engine *engine, int node) {
  for (;;) {
    OpKind kind = engine_node(engine, node)->op->kind;
    if (kind != OP_RETURN && kind != OP_FORK)
      return node;
    Expansion expansion = {.node = node};
    Move move;
    moves_begin(engine, &expansion);
    if (!moves_next(engine, &expansion, &move))
      return node;
    move_take(engine, &move);
    node = move_add(engine, &move);
  }
}
