#include "search/prune/duplicates.h"

#include <math.h>

bool duplicates_admit(Engine *engine, const Node *node, Hash key) {
  Graph *graph = &engine->graph;
  bool added;
  int *index = hash_map_enter(engine->arena, &graph->seen, key, &added);
  meter_charge(&engine->meter, 8);
  if (isfinite(engine->request->bound) || engine->policy.optimal) {
    if (added) {
      *index = graph->seen_costs.count;
      PUSH(engine->arena, graph->seen_costs, INFINITY);
    }
    double cost = engine_spent(engine, node);
    added = is_cheaper(cost, graph->seen_costs.items[*index]);
    if (added)
      graph->seen_costs.items[*index] = cost;
  }
  engine->counters.duplicates += !added;
  return added;
}

void duplicates_forget(Engine *engine) {
  hash_map_clear(engine->arena, &engine->graph.seen);
  engine->graph.seen_costs.count = 0;
}
