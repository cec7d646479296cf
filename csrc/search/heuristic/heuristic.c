#include "search/heuristic/heuristic.h"

#include "search/heuristic/distance.h"
#include "search/heuristic/lmcut.h"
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

static void *start_relaxed_plan(Engine *engine) {
  return relaxed_plan_new(engine->grounding);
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
  return tdg_new(engine->grounding);
}

static double tdg(Engine *engine, void *data, const Node *node) {
  (void)engine;
  return tdg_cost(data, node);
}

static void *start_lmcut(Engine *engine) {
  return lmcut_new(engine->grounding);
}

static double lmcut(Engine *engine, void *data, const Node *node) {
  (void)engine;
  return lmcut_cost(data, node);
}

const Heuristic heuristics[] = {
    {"blind", "zero", .value = blind, .admissible = true},
    {"goal_count", "the parts of the goal that are false", .value = goal_count},
    {"least_cost", "the least cost of the remaining tasks, whatever their arguments",
     .value = least_cost, .admissible = true},
    {"least_steps", "their fewest actions and decompositions, likewise", .value = least_steps},
    {"novelty", "1 if a fact or task is new, 2 if a pair of them is, and else 3",
     .start = start_novelty, .value = novelty},
    {"relaxed_plan", "the steps of a plan that ignores deletions", .grounds = true,
     .start = start_relaxed_plan, .value = relaxed_plan},
    {"additive", "the same, but each step counts as often as it is needed", .grounds = true,
     .start = start_relaxed_plan, .value = additive},
    {"tdg", "the least cost of the remaining tasks in the task decomposition graph",
     .grounds = true, .start = start_tdg, .value = tdg, .admissible = true},
    {"lmcut", "the cost of landmark cuts in the problem without deletions, and at least tdg",
     .grounds = true, .start = start_lmcut, .value = lmcut, .admissible = true},
};
const int heuristic_count = sizeof heuristics / sizeof *heuristics;

int heuristic_find(const char *name) {
  for (int i = 0; i < heuristic_count; i++)
    if (strcmp(heuristics[i].name, name) == 0)
      return i;
  return NONE;
}

bool heuristic_prepare(Engine *engine, int heuristic, int64_t until) {
  return !heuristics[heuristic].grounds ||
         grounding_advance(agenda_grounding(engine), until) != GROUNDING_UNDER_WAY;
}

double heuristic_value(Engine *engine, int heuristic, const Node *node) {
  if (!engine->heuristics)
    engine->heuristics = NEW(engine->arena, void *, heuristic_count);
  if (heuristics[heuristic].start && !engine->heuristics[heuristic]) {
    heuristic_prepare(engine, heuristic, INT64_MAX);
    engine->heuristics[heuristic] = heuristics[heuristic].start(engine);
  }
  engine_visit(engine, node);
  return heuristics[heuristic].value(engine, engine->heuristics[heuristic], node);
}
