#include "search/expand/view.h"

SearchNode view_of(Engine *engine, const Node *node) {
  return (SearchNode){.model = engine->model,
                      .method = node->op->routine->method,
                      .step = node->op->step,
                      .bindings = engine_bindings(engine, node),
                      .depth = node->depth,
                      .length = node->length,
                      .cost = node->cost,
                      .lane = engine->name,
                      .engine = engine,
                      .index = (int)(node - engine_node(engine, 0))};
}

static void tell(Engine *engine, SearchEvent event, const Node *node) {
  const SearchHooks *hooks = &engine->request->hooks;
  if (hooks->observe && !engine->policy.unwatched) {
    SearchNode view = view_of(engine, node);
    hooks->observe(hooks->context, event, &view);
  }
}

// The move's node is in the graph only while the hook runs.
void view_tell_move(Engine *engine, const Move *move) {
  if (move->kind != MOVE_APPLY && move->kind != MOVE_DECOMPOSE)
    return;
  Graph *graph = &engine->graph;
  Node node = move->kind == MOVE_APPLY ? *engine_node(engine, move->node.previous) : move->node;
  node.bindings = ints_append(engine->arena, &graph->ints, engine->joiner.bindings,
                              node.op->routine->slot_count);
  PUSH(engine->arena, graph->nodes, node);
  tell(engine, move->kind == MOVE_APPLY ? EVENT_APPLY : EVENT_DECOMPOSE, &LAST(graph->nodes));
  engine_load_bindings(engine, &node);
  graph->nodes.count--;
  graph->ints.count = node.bindings;
}

void view_end_expansion(Engine *engine, const Expansion *expansion) {
  if (expansion->fruitful)
    return;
  engine->counters.dead_ends++;
  tell(engine, EVENT_FAIL, engine_node(engine, expansion->node));
}
