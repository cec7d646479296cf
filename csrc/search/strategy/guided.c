#include "search/strategy/guided.h"

#include "search/expand/view.h"
#include "search/heuristic/heuristic.h"

static double estimate(Engine *engine, const Node *node) {
  const Request *request = engine->request;
  if (!request->hooks.heuristic)
    return heuristic_value(engine, request->options.heuristic, node);
  SearchNode view = view_of(engine, node);
  return request->hooks.heuristic(request->hooks.context, &view);
}

static Rank rank_greedily(Engine *engine, void *data, const Node *node, const Parent *parent) {
  (void)data;
  (void)parent;
  return (Rank){estimate(engine, node), 0};
}

void *guided_greedy_start(Engine *engine, int root) {
  return best_first_start(engine, root, rank_greedily, NULL);
}

static Rank rank_by_sum(Engine *engine, void *data, const Node *node, const Parent *parent) {
  (void)data;
  (void)parent;
  double left = estimate(engine, node);
  return (Rank){node->cost + engine->request->options.weight * left, left};
}

void *guided_astar_start(Engine *engine, int root) {
  return best_first_start(engine, root, rank_by_sum, NULL);
}
