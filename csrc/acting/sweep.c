#include "acting/sweep.h"

#include "ir/formula.h"
#include "plan/solver.h"
#include "plan/verify.h"

enum { MOST_BYTES = 16 << 20 }; // a sweep keeps a state for each patch, so it ends at this size

Sweep sweep_start(Trial *trial, Arena *arena) {
  Sweep sweep = {.arena = arena, .course = trial->course};
  PUSH(arena, sweep.stretches, (Stretch){.world = &trial->result.world});
  return sweep;
}

bool sweep_reaches(const Sweep *sweep, int scope) {
  return sweep->patches.count == 0 ||
         (scope != NETWORK_NODE && sweep->course->nodes.items[scope].progress == PENDING);
}

// The stretch in which a node starts.
static int stretch_of(const Sweep *sweep, int node) {
  int index = sweep->stretches.count - 1;
  while (sweep->stretches.items[index].first_node > node)
    index--;
  return index;
}

Problem sweep_problem(const Sweep *sweep, CutRequest request, const Model *domain, Arena *arena) {
  Problem problem = {cut_make(sweep->course, request, arena), .model = *domain};
  Stretch stretch = sweep->stretches.items[stretch_of(sweep, request.scope)];
  if (request.scope != NETWORK_NODE) {
    // Where tasks interleave, the action that fails may come before the scope's first.
    int latest = stretch.world->log_sizes.count - 1 - stretch.lead;
    int start = course_start_time(sweep->course, request.scope, arena);
    problem.time = start < latest ? start : latest;
    problem.model.goal = (Goal){0};
  }
  problem.model.predicates =
      model_at_time(stretch.world, problem.time + stretch.lead, arena).predicates;
  problem.model.network = problem.cut.network;
  return problem;
}

const Verification *sweep_patch(Sweep *sweep, CutRequest request, Plan *plan) {
  const Course *course = sweep->course;
  Problem *problem = NEW(sweep->arena, Problem, 1);
  Verification *derived = NEW(sweep->arena, Verification, 1);
  *problem = sweep_problem(sweep, request, course->model, sweep->arena);
  *derived = plan_derive(sweep->arena, &problem->model, plan);
  if (derived->verdict != VERDICT_VALID)
    return derived;
  Patch patch = {
      problem->cut.tasks, {.arena = sweep->arena, .model = course->model}, problem->time};
  course_start(&patch.course, plan, derived, sweep->arena);

  Stretch next = {&derived->world, plan->actions.count - patch.time, course->nodes.count};
  if (request.scope != NETWORK_NODE && !model_is_partially_ordered(course->model) &&
      sweep->arena->size <= MOST_BYTES)
    next.first_node = course->nodes.items[LAST(patch.replaced)].end;
  for (int i = request.scope; i < next.first_node; i++)
    next.lead -= course->nodes.items[i].turn != NONE;
  sweep->patches.count = stretch_of(sweep, request.scope);
  sweep->stretches.count = sweep->patches.count + 1;
  PUSH(sweep->arena, sweep->patches, patch);
  PUSH(sweep->arena, sweep->stretches, next);
  sweep->last_cut = &problem->cut;
  return derived;
}

typedef struct {
  const Course *course;
  Arena *arena;
  Solver solver;
  Ints values;
  Ints changes[2]; // deleted and added, as `world_step` takes them
  const Effect *effect;
} Walk;

static Scope open_scope(Walk *walk, const Variables *variables) {
  RESERVE(walk->arena, walk->values, variables->count + 1);
  return scope_new(variables, walk->values.items);
}

static void keep_values(Scope scope, Terms terms, const int *values) {
  EACH (const Term, term, terms)
    if (term_is_variable(*term))
      scope.values[term_variable(*term)] = values[term_variable(*term)];
}

static bool admits_method(Walk *walk, int node) {
  const Method *method = course_method(walk->course, node);
  if (method->precondition.count == 0)
    return true;
  Scope scope = open_scope(walk, &method->variables);
  keep_values(scope, method->task_args, course_values(walk->course, node));
  EACH (const Step, step, method->steps)
    keep_values(scope, step->args, course_values(walk->course, node));
  return solver_satisfiable(&walk->solver, scope, method->precondition);
}

static void note_change(void *context, const Scope *scope) {
  Walk *walk = context;
  Ints *rows = &walk->changes[walk->effect->positive];
  PUSH(walk->arena, *rows, walk->effect->predicate);
  EACH (const Term, term, walk->effect->args)
    PUSH(walk->arena, *rows, scope_value(scope, *term));
}

static bool takes_action(Walk *walk, const CourseNode *node) {
  const Step *call = &course_method(walk->course, node->parent)->steps.items[node->step];
  const Action *action = &walk->course->model->actions.items[call->callee];
  const int *values = course_values(walk->course, node->parent);
  Scope scope = open_scope(walk, &action->variables);
  for (int i = 0; i < action->arity; i++)
    scope.values[i] = term_instantiate(call->args.items[i], values);
  if (!solver_satisfiable(&walk->solver, scope, action->precondition))
    return false;
  walk->changes[false].count = walk->changes[true].count = 0;
  EACH (const Effect, effect, action->effects) {
    walk->effect = effect;
    solver_enumerate(&walk->solver, scope, effect->condition, effect->variables, note_change, walk);
  }
  world_step(walk->solver.world, walk->changes[false], walk->changes[true]);
  return true;
}

int sweep_find_fault(Sweep *sweep) {
  const Course *course = sweep->course;
  Stretch stretch = LAST(sweep->stretches);
  Walk walk = {course, sweep->arena, .solver.world = stretch.world};
  world_seek(stretch.world, stretch.world->log_sizes.count - 1);
  for (int i = stretch.first_node; i < course->nodes.count; i++)
    if (!(course_is_action(course, i) ? takes_action(&walk, &course->nodes.items[i])
                                      : admits_method(&walk, i)))
      return i;
  return NONE;
}

void sweep_graft(const Sweep *sweep, Course *course, Arena *scratch) {
  const Course *plan = &LAST(sweep->patches).course;
  if (sweep->course->model->classical) { // the patch is the whole plan
    course_graft(course, plan, (Patches){0}, scratch);
    return;
  }
  course_graft(course, sweep->course, sweep->patches, scratch);
  cut_adopt_values(sweep->last_cut, plan, course);
}
