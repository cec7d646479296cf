#include "acting/trial.h"

#include "plan/verify.h"

static bool methods_have_conditions(const Model *model) {
  EACH (const Method, method, model->methods) {
    if (method->precondition.count > 0)
      return true;
    EACH (const Step, step, method->steps)
      if (step->kind == STEP_CHECK)
        return true;
  }
  return false;
}

// The verifier looks at the methods only if all actions can be done. To learn whether one fails
// before the action at fault, ask again in a model whose actions always apply.
static void prefer_earlier_method(Trial *trial, const Model *model, Plan *plan, Arena *arena) {
  Model lax = *model;
  lax.has_costs = false;
  lax.goal.condition = (Condition){0};
  COPY_VEC(arena, lax.actions, model->actions);
  EACH (Action, action, lax.actions)
    action->precondition = (Condition){0};
  Verification result = plan_verify(arena, &lax, plan);
  int task = result.node == NONE ? NONE : trial->origins[result.node];
  if (result.verdict == VERDICT_INVALID && task != NONE && !course_is_action(trial->course, task) &&
      course_start_time(trial->course, task, arena) <=
          trial->course->nodes.items[trial->fault].turn) {
    trial->fault = task;
    trial->result.why = result.why;
  }
}

Trial trial_run(const Course *course, const Model *model, Plan *plan, Arena *arena) {
  Trial trial = {course, .fault = NONE, .origins = course_pending_plan(course, plan, arena)};
  trial.plan_size = plan->nodes.count;
  trial.result =
      (model_is_partially_ordered(course->model) ? plan_derive : plan_verify)(arena, model, plan);
  if (trial.result.verdict != VERDICT_INVALID || trial.result.node == NONE)
    return trial;
  trial.fault = trial.origins[trial.result.node];
  if (trial.result.world.log_sizes.count <= plan->actions.count && !model->classical &&
      methods_have_conditions(model))
    prefer_earlier_method(&trial, model, plan, arena);
  return trial;
}

Model model_at_time(World *world, int time, Arena *arena) {
  world_seek(world, time);
  World borrowed = *world;
  borrowed.arena = arena;
  return time > 0 ? world_as_model(&borrowed) : *world->model;
}

const int *trial_times(const Trial *trial, Arena *arena) {
  if (trial->result.verdict != VERDICT_VALID || !trial->result.derivations)
    return NULL;
  int *times = NEW(arena, int, trial->course->nodes.count);
  for (int i = 0; i < trial->plan_size; i++)
    times[trial->origins[i]] = trial->result.derivations[i].time;
  return times;
}
