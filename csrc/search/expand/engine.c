#include "search/expand/engine.h"

#include "search/expand/actions.h"

int engine_add_root(Engine *engine) {
  Graph *graph = &engine->graph;
  const Routine *root = &engine->program.root;
  PUSH(engine->arena, graph->nodes,
       (Node){.op = root->ops.items,
              .frame = ROOT_FRAME,
              .bindings = ints_append(engine->arena, &graph->ints, root->initial, root->slot_count),
              .prefix = plan_trie_start(&engine->request->avoided),
              .pending = NONE,
              .previous = NONE,
              .answer = NONE});
  return graph->nodes.count - 1;
}

void engine_init(Engine *engine) {
  const Request *request = engine->request;
  Arena *arena = engine->arena;
  domains_init(&engine->domains, arena, request->model->objects.count);
  program_compile(&engine->program, &engine->domains, request->model, &request->options,
                  plan_trie_start(&request->avoided) != NONE || request->hooks.observe);
  state_init(&engine->state, arena, request->model, engine->program.rigid);
  history_init(&engine->history, &engine->state);
  int slots = engine->program.max_slots;
  engine->joiner = (Joiner){.state = &engine->state,
                            .domains = &engine->domains,
                            .meter = &engine->meter,
                            .bindings = NEW(arena, Value, slots),
                            .trail = NEW(arena, int, 2 * slots)};
  engine->key = NEW(arena, int, slots + MAX_ARITY + 4);
  actions_read_prices(engine);
  RESERVE(arena, engine->graph.ints, 1);
  PUSH(arena, engine->graph.frames, (Frame){.caller = NONE, .table = NONE, .reserved = NONE});
  engine->solution = NONE;
}

Extent engine_extent(const Engine *engine) {
  const Graph *graph = &engine->graph;
  return (Extent){graph->nodes.count, graph->frames.count, graph->ints.count,
                  engine->history.snapshots.count, graph->tables.count};
}

static int larger(int a, int b) {
  return a > b ? a : b;
}

void engine_rewind(Engine *engine, Extent extent, int node) {
  Graph *graph = &engine->graph;
  engine_visit(engine, engine_node(engine, node));
  graph->nodes.count = larger(extent.nodes, graph->pinned.nodes);
  graph->frames.count = larger(extent.frames, graph->pinned.frames);
  graph->ints.count = larger(extent.ints, graph->pinned.ints);
  graph->tables.count = larger(extent.tables, graph->pinned.tables);
  history_truncate(&engine->history, larger(extent.snapshots, graph->pinned.snapshots));
}

SearchNode engine_view(Engine *engine, const Node *node, const Value *bindings) {
  return (SearchNode){.method = node->op->routine->method,
                      .step = node->op->step,
                      .bindings = bindings,
                      .depth = node->depth,
                      .length = node->length,
                      .cost = node->cost,
                      .state = &engine->state};
}

bool search_node_holds(const SearchNode *node, int predicate, const int *objects) {
  return state_holds(node->state, predicate, objects);
}

const int *search_node_next_fact(const SearchNode *node, int predicate, int *cursor) {
  const Bucket *bucket = &node->state->relations[predicate].all;
  int position = bucket_next(bucket, *cursor);
  if (position == NONE)
    return NULL;
  *cursor = position + 1;
  return node->state->facts.items[bucket->facts.items[position]].args;
}
