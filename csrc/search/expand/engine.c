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
              .stacks = NONE,
              .previous = NONE,
              .answer = NONE});
  return graph->nodes.count - 1;
}

void engine_init(Engine *engine) {
  const Request *request = engine->request;
  Arena *arena = engine->arena;
  domains_init(&engine->domains, arena, engine->model->objects.count);
  program_compile(&engine->program, &engine->domains, engine->model, &request->options,
                  plan_trie_start(&request->avoided) != NONE || engine->policy.all_plans);
  state_init(&engine->state, arena, engine->model, engine->program.rigid);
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
  for (int frame = ROOT_FRAME; frame <= BINDING_BRANCH_FRAME; frame++)
    PUSH(arena, engine->graph.frames,
         (Frame){.below = {(uint64_t)frame, 0},
                 .caller = NONE,
                 .table = NONE,
                 .reserved = NONE,
                 .returns = frame == BINDING_BRANCH_FRAME});
  engine->solution = NONE;
}

Extent engine_extent(const Engine *engine) {
  const Graph *graph = &engine->graph;
  return (Extent){graph->nodes.count,     graph->frames.count,
                  graph->ints.count,      engine->history.snapshots.count,
                  graph->tables.count,    graph->stacks.count,
                  graph->stack_sets.count};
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
  graph->stacks.count = larger(extent.stacks, graph->pinned.stacks);
  graph->stack_sets.count = larger(extent.stack_sets, graph->pinned.stack_sets);
  history_truncate(&engine->history, larger(extent.snapshots, graph->pinned.snapshots));
}
