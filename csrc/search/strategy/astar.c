#include "search/strategy/astar.h"

#include "search/heuristic/distance.h"

static Rank rank_by_shares(Engine *engine, void *data, const Node *node, const Parent *parent) {
  (void)parent;
  const double *whole_way = data;
  double left = distance_in_steps(engine, node) / *whole_way;
  return (Rank){node->cost / engine->request->bound + left, left};
}

void *weighted_astar_start(Engine *engine, int root) {
  double *whole_way = NEW(engine->arena, double, 1);
  *whole_way = 1 + distance_in_steps(engine, engine_node(engine, root));
  return best_first_start(engine, root, rank_by_shares, whole_way);
}

static Rank rank_by_steps(Engine *engine, void *data, const Node *node, const Parent *parent) {
  (void)data;
  (void)parent;
  double left = distance_in_steps(engine, node);
  return (Rank){node->depth + node->length + TUNE_FAIR_WEIGHT * left, left};
}

void *fair_astar_start(Engine *engine, int root) {
  return best_first_start(engine, root, rank_by_steps, NULL);
}
