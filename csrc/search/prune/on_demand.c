#include "search/prune/on_demand.h"

#include "search/prune/lookahead.h"
#include "search/prune/reservations.h"
#include "search/prune/successors.h"

void on_demand_start(Engine *engine) {
  history_travel(&engine->history, 0);
  engine->lookahead = lookahead_new(engine, true);
  engine->reservations = reservations_new(engine, false);
}

static void annotate(Engine *engine, int number) {
  Node *node = engine_node(engine, number);
  Frame *frame = engine_frame(engine, node);
  if (frame->reach == NONE) {
    engine_visit(engine, engine_node(engine, frame->caller));
    successors_describe_frame(engine, frame);
  }
  engine_visit(engine, node);
  node->pending =
      node->previous == NONE ? ALL_TARGETS : engine_node(engine, node->previous)->pending;
  if (engine->lookahead)
    lookahead_update_pending(engine, node);
}

bool on_demand_prunes(Engine *engine, int number, DeadEndTest test) {
  Path *way = &engine->path;
  way->count = 0;
  for (int at = number; at != NONE && engine_node(engine, at)->pending == NONE;
       at = engine_node(engine, at)->previous)
    PUSH(engine->arena, *way, (PathStep){.to = at});
  while (way->count > 0)
    annotate(engine, way->items[--way->count].to);
  Node node = *engine_node(engine, number);
  engine_visit(engine, &node);
  const Value *bindings = engine_bindings(engine, &node);
  if (test == DEAD_END_RESERVATIONS)
    return engine->reservations && !reservations_admit(engine, &node, bindings);
  node.pending = test == DEAD_END_LANDMARKS ? node.pending : NO_TARGETS;
  return engine->lookahead && !lookahead_admits(engine, &node, bindings);
}
