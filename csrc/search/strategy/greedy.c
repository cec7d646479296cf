#include "search/strategy/greedy.h"

#include <math.h>

#include "search/heuristic/distance.h"
#include "search/heuristic/novelty.h"
#include "search/heuristic/relaxed_plan.h"

static Rank rank_by_novelty(Engine *engine, void *data, const Node *node, const Parent *parent) {
  const double outweighs_any_distance = 1e12;
  int width = novelty_width(engine, data, node, parent->node->snapshot);
  return (Rank){width * outweighs_any_distance + distance_in_steps(engine, node), node->length};
}

void *greedy_novelty_start(Engine *engine, int root) {
  return best_first_start(engine, root, rank_by_novelty, novelty_new(engine));
}

typedef struct {
  RelaxedPlan *plan;
  void *best_first;
  int evaluated; // the node that the relaxed plan starts from, or NONE
  double steps;
} Deferred;

// Evaluation is deferred (Richter and Helmert 2009): a node gets the value of its parent.
static Rank rank_by_relaxed_plan(Engine *engine, void *data, const Node *node,
                                 const Parent *parent) {
  Deferred *search = data;
  int number = (int)(parent->node - engine_node(engine, 0));
  if (search->evaluated != number) {
    search->evaluated = number;
    engine_visit(engine, parent->node);
    search->steps = relaxed_plan_steps(engine, search->plan, parent->node);
    engine_visit(engine, node);
  }
  // A decomposition adds work that the relaxed plan could skip. Counting that would put a hill
  // before every action, so a node keeps its parent's place until it has acted.
  if (node->length == parent->node->length && isfinite(search->steps))
    return (Rank){fmin(search->steps, parent->rank.first), -1 / (1 + search->steps)};
  bool helped = relaxed_plan_is_helped(engine, search->plan, node, parent->node->snapshot);
  return (Rank){search->steps - TUNE_HELPFUL_BONUS * helped, 0};
}

void *greedy_relaxed_start(Engine *engine, int root) {
  Deferred *search = NEW(engine->arena, Deferred, 1);
  search->evaluated = NONE;
  search->plan = relaxed_plan_new(engine);
  search->best_first = best_first_start(engine, root, rank_by_relaxed_plan, search);
  return search;
}

Progress greedy_relaxed_advance(Engine *engine, void *data, int64_t until) {
  Deferred *search = data;
  if (!relaxed_plan_prepare(search->plan, until))
    return PROGRESS_PAUSED;
  return best_first_advance(engine, search->best_first, until);
}
