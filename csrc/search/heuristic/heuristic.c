#include "search/heuristic/heuristic.h"

#include "search/heuristic/distance.h"
#include "search/heuristic/novelty.h"
#include "search/heuristic/relaxed_plan.h"
#include "search/heuristic/tdg.h"

static double blind(Engine *engine, void *data, const Node *node) {
  (void)engine;
  (void)data;
  (void)node;
  return 0;
}

static double goal_count(Engine *engine, void *data, const Node *node) {
  (void)data;
  (void)node;
  return distance_unmet_goals(engine);
}

static double least_cost(Engine *engine, void *data, const Node *node) {
  (void)data;
  return distance_least_cost(engine, node);
}

static double least_steps(Engine *engine, void *data, const Node *node) {
  (void)data;
  return engine_rest(engine, node).steps;
}

static void *start_novelty(Engine *engine) {
  return novelty_new(engine);
}

static double novelty(Engine *engine, void *data, const Node *node) {
  const Node *before = node;
  while (before->previous != NONE && before->snapshot == node->snapshot &&
         before->length + 1 >= node->length && before->depth + 1 >= node->depth)
    before = engine_node(engine, before->previous);
  return novelty_width(engine, data, node, before->snapshot);
}

static Grounding *ground(Engine *engine) {
  Grounding *grounding = agenda_grounding(engine);
  grounding_advance(grounding, INT64_MAX);
  return grounding;
}

static void *start_relaxed_plan(Engine *engine) {
  return relaxed_plan_new(ground(engine));
}

static double additive(Engine *engine, void *data, const Node *node) {
  (void)engine;
  return relaxed_plan_find(data, node).additive;
}

static double relaxed_plan(Engine *engine, void *data, const Node *node) {
  (void)engine;
  return relaxed_plan_find(data, node).steps;
}

static void *start_tdg(Engine *engine) {
  return tdg_new(ground(engine));
}

static double tdg(Engine *engine, void *data, const Node *node) {
  (void)engine;
  return tdg_cost(data, node, SCOPE_ALL);
}

const Heuristic heuristics[] = {
    {"blind", "zero", true, NULL, blind},
    {"goal_count", "the parts of the goal that are false", false, NULL, goal_count},
    {"least_cost", "the least cost of the remaining tasks, whatever their arguments", true, NULL,
     least_cost},
    {"least_steps", "their fewest actions and decompositions, likewise", false, NULL, least_steps},
    {"novelty", "1 if a fact or task is new, 2 if a pair of them is, and else 3", false,
     start_novelty, novelty},
    {"relaxed_plan", "the steps of a plan that ignores deletions", false, start_relaxed_plan,
     relaxed_plan},
    {"additive", "the same, but each step counts as often as it is needed", false,
     start_relaxed_plan, additive},
    {"tdg", "the least cost of the remaining tasks in the task decomposition graph", true,
     start_tdg, tdg},
};
const int heuristic_count = sizeof heuristics / sizeof *heuristics;

double heuristic_value(Engine *engine, int heuristic, const Node *node) {
  const Heuristic *chosen = &heuristics[heuristic];
  if (!engine->heuristics)
    engine->heuristics = NEW(engine->arena, void *, heuristic_count);
  if (chosen->start && !engine->heuristics[heuristic])
    engine->heuristics[heuristic] = chosen->start(engine);
  engine_visit(engine, node);
  return chosen->value(engine, engine->heuristics[heuristic], node);
}
