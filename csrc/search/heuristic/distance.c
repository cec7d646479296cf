#include "search/heuristic/distance.h"

#include "search/prune/lookahead.h"

double distance_in_steps(const Engine *engine, const Node *node) {
  return engine_frame(engine, node)->rest.steps + node->op->rest.steps +
         TUNE_STEPS_PER_TARGET * lookahead_debt(engine, node);
}
