#include "search/expand/adopt.h"

#include "search/expand/actions.h"
#include "search/expand/calls.h"
#include "search/expand/moves.h"
#include "search/expand/path.h"
#include "search/expand/stacks.h"

static int add(Engine *engine, Move *move) {
  move_take(engine, move);
  return move_add(engine, move);
}

// Goes on with the stack that runs in the source's node. Forks are named by depth, which differs
// inside tables, but the places in a set count from its end just the same.
static int follow_switch(Engine *engine, int node, const Engine *source, const Node *model) {
  const Node *at = engine_node(engine, node);
  if (at->stacks == NONE)
    return node;
  const StackSet *wanted = engine_stacks(source, model);
  const StackSet *set = engine_stacks(engine, at);
  int place = wanted ? set->count - (wanted->count - wanted->running) : set->running;
  if (place == set->running && !stacks_offer_choice(engine, at))
    return node;
  int saved = stacks_save(engine, at);
  Move move = {MOVE_SWITCH, stacks_switch(engine, node, saved, place), false};
  return add(engine, &move);
}

static void load_foreign_bindings(Engine *engine, const Engine *source, const Node *node) {
  for (int slot = 0; slot < node->op->routine->slot_count; slot++) {
    Value value = engine_bindings(source, node)[slot];
    engine->joiner.bindings[slot] =
        value_is_open(value)
            ? domains_value(&engine->domains, domains_get(&source->domains, value)->members)
            : value;
  }
}

static int take_step(Engine *engine, int node, const Engine *source, const Node *to) {
  const Node *from = engine_node(engine, node);
  engine_visit(engine, from);
  Move move = {from->op->kind == OP_ACTION ? MOVE_APPLY : MOVE_CHECK, engine_child(engine, node),
               true};
  bool uses_state = from->op->kind == OP_ACTION || from->op->query.reads_state;
  if (from->op->kind == OP_CALL) {
    Call call =
        call_describe(engine, from->op, engine_frame(engine, from), engine_bindings(engine, from));
    move.kind = MOVE_DECOMPOSE;
    move.node.op = engine->program.ops[to->op->id];
    move.node.frame = call_frame(engine, node, &call);
    move.node.depth++;
    uses_state = move.node.op->routine->entry.reads_state;
  }
  move.node.may_switch = uses_state && move.node.stacks != NONE;
  load_foreign_bindings(engine, source, to);
  move.node.cost += actions_cost(engine, from->op);
  return add(engine, &move);
}

int adopt_node(Engine *engine, Engine *source, int node) {
  Path *path = &engine->path;
  path_to(source, engine->arena, node, path);
  int copy = engine_add_root(engine);
  for (int i = path->count - 1; i >= 0; i--) {
    PathStep step = path->items[i];
    copy = follow_switch(engine, copy, source, engine_node(source, step.from));
    copy = moves_settle(engine, take_step(engine, copy, source, engine_node(source, step.to)));
  }
  const Node *last = engine_node(source, node);
  bool is_running = last->op->kind != OP_RETURN && last->op->kind != OP_FORK && !last->may_switch;
  return is_running ? follow_switch(engine, copy, source, last) : copy;
}
