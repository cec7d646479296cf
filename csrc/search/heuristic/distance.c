#include "search/heuristic/distance.h"

#include "search/prune/lookahead.h"

double distance_in_steps(const Engine *engine, const Node *node) {
  return engine_rest(engine, node).steps + TUNE_STEPS_PER_TARGET * lookahead_debt(engine, node);
}

int distance_unmet_goals(Engine *engine) {
  const Query *goal = program_goal(&engine->program);
  int count = goal->impossible;
  EACH (Test, test, goal->tests)
    count += !join_test(&engine->joiner, test);
  meter_charge(&engine->meter, goal->tests.count);
  return count;
}
