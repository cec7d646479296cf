#include "plan/verify.h"

#include <strings.h>

#include "plan/blame.h"
#include "plan/verify_actions.h"
#include "plan/verify_names.h"
#include "plan/verify_tree.h"

static bool verify_goal(Verifier *verifier) {
  const Goal *goal = &verifier->model->goal;
  Scope scope = scope_new(&goal->variables, NEW(verifier->arena, int, goal->variables.count));
  world_seek(verifier->solver.world, verifier->plan->actions.count);
  if (solver_satisfiable(&verifier->solver, scope, goal->condition))
    return true;
  Text *why = verifier_reject(verifier, NONE);
  text_add(why, "the goal is not reached: ");
  blame_condition(why, &verifier->solver, scope, goal->condition);
  return false;
}

static bool declares_top(const Model *model) {
  EACH (const Task, task, model->tasks)
    if (strcasecmp(model_name(model, task->name), "__top") == 0)
      return true;
  return false;
}

static Interner callee_names(Arena *arena, const Model *model) {
  Interner names = {0};
  for (int i = 0; i < model->actions.count + model->tasks.count; i++) {
    int task = i - model->actions.count;
    const char *name =
        model_name(model, task < 0 ? model->actions.items[i].name : model->tasks.items[task].name);
    interner_add(arena, &names, name, strlen(name));
  }
  return names;
}

typedef enum { VERIFY_ACTIONS, VERIFY_PLAN, VERIFY_AND_DERIVE } Extent;

static Verification verify(Arena *arena, const Model *model, Plan *plan, Extent extent) {
  bool with_tree = !model->classical && extent != VERIFY_ACTIONS;
  if (with_tree)
    plan_show_top(plan, declares_top(model));
  if (plan->bracketed.count > 0) {
    Interner names = callee_names(arena, model);
    plan_join_brackets(plan, &names);
  }
  Verification result = {.why.arena = arena, .node = NONE, .world = world_new(arena, model)};
  Verifier verifier = {.arena = arena,
                       .model = model,
                       .plan = plan,
                       .solver.world = &result.world,
                       .preorder = with_tree ? plan_preorder(arena, plan) : plan->actions,
                       .nodes = NEW(arena, Resolved, plan->nodes.count),
                       .result = &result};
  if (verify_names(&verifier, with_tree && !plan->flat) && verify_actions(&verifier) &&
      extent != VERIFY_ACTIONS &&
      (!with_tree || verify_tree(&verifier, extent == VERIFY_AND_DERIVE)))
    verify_goal(&verifier);
  return result;
}

Verification plan_verify(Arena *arena, const Model *model, Plan *plan) {
  return verify(arena, model, plan, VERIFY_PLAN);
}

Verification plan_derive(Arena *arena, const Model *model, Plan *plan) {
  return verify(arena, model, plan, VERIFY_AND_DERIVE);
}

Verification plan_execute(Arena *arena, const Model *model, Plan *plan) {
  return verify(arena, model, plan, VERIFY_ACTIONS);
}
