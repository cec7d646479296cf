#include "plan/tree/fault.h"

#include "plan/blame.h"

typedef struct {
  Tree *tree;
  Clock clock;
  bool by_position;
  Instance instance;
  Matching matching;
  Placement placement;
  Ints ends;          // by call
  int node, earliest; // the task that fails
} Descent;

static Text *reject(const Instance *instance) {
  return verifier_reject_method(instance->tree->verifier, instance->node);
}

static void reject_head(const Instance *instance) {
  const Model *model = instance->tree->verifier->model;
  const Method *method = instance->outline->method;
  int expected = instance->outline->calls.count;
  Text *why = reject(instance);
  if (instance->children.count != expected) {
    text_format(why, "has %d subtask%s, but the plan lists %d", expected, expected == 1 ? "" : "s",
                instance->children.count);
    return;
  }
  Scope scope = instance->scope;
  if (!plan_has_method_args(instance->tree->verifier->plan))
    scope = scope_new(&method->variables, scope.values);
  text_add(why, "does not take these arguments: it is for ");
  describe_call(why, model, scope, model->tasks.items[method->task].name, method->task_args);
}

static void reject_call(const Instance *instance, int call, const char *fault) {
  const Model *model = instance->tree->verifier->model;
  const Step *step = outline_call(instance->outline, call);
  int position = 0;
  while (instance->outline->written[position] != call)
    position++;
  Text *why = reject(instance);
  text_format(why, "has as subtask %d ", position + 1);
  describe_call(why, model, instance->scope, model_callee_name(model, step), step->args);
  text_add(why, fault);
}

// By group: the children that its calls may stand for, as they are listed.
static Ints *list_by_group(const Instance *instance) {
  Arena *arena = instance->tree->verifier->arena;
  Ints *lists = NEW(arena, Ints, instance->outline->groups.keys.count);
  EACH (const int, child, instance->children) {
    Groups groups = instance_groups(instance, *child);
    if (groups.ground != NONE)
      PUSH(arena, lists[groups.ground], *child);
    if (groups.lifted != NONE)
      PUSH(arena, lists[groups.lifted], *child);
  }
  return lists;
}

static int ready_time(const Instance *instance, const int *ends, int call) {
  int ready = 0;
  EACH (const int, before, instance->outline->predecessors[call])
    ready = ends[*before] > ready ? ends[*before] : ready;
  return ready;
}

// Gives each call in turn the first child that fits, and rejects the call that finds none. Returns
// false if there is no such call.
static bool reject_pairing(Descent *descent) {
  Instance *instance = &descent->instance;
  const Verifier *verifier = descent->tree->verifier;
  outline_classify(verifier->arena, instance->outline);
  Ints *lists = list_by_group(instance);
  bool *taken = NEW(verifier->arena, bool, verifier->plan->nodes.count);
  int *ends = NEW(verifier->arena, int, instance->children.count);
  Clock clock = clock_of_actions(descent->tree);
  for (int call = 0; call < instance->children.count; call++) {
    int listed = instance->children.items[call];
    Ints own = {&listed, 1, 1};
    Ints *list = descent->by_position ? &own : &lists[instance->outline->group_of[call]];
    for (; list->count > 0 && taken[list->items[0]]; list->count--)
      list->items++;
    const char *fault = descent->by_position ? ", but the plan lists another in its place"
                                             : ", which no subtask in the plan fits";
    ends[call] = NEVER;
    for (int i = 0; i < list->count && ends[call] == NEVER; i++) {
      if (taken[list->items[i]] || !instance_bind(instance, call, list->items[i]))
        continue;
      fault = ", whose actions are out of order in the plan";
      ends[call] = clock.finish(clock.context, list->items[i], ready_time(instance, ends, call));
      taken[list->items[i]] = ends[call] != NEVER;
      if (ends[call] == NEVER)
        instance_unbind(instance, call);
    }
    if (ends[call] == NEVER) {
      reject_call(instance, call, fault);
      return true;
    }
  }
  return false;
}

static bool keeps_order(Descent *descent) {
  Instance *instance = &descent->instance;
  const Verifier *verifier = descent->tree->verifier;
  outline_link(verifier->arena, instance->outline);
  Clock clock = clock_of_actions(descent->tree);
  RESERVE(verifier->arena, descent->ends, instance->children.count);
  int *ends = descent->ends.items;
  for (int call = 0; call < instance->children.count; call++) {
    ends[call] =
        clock.finish(clock.context, instance->subtasks[call], ready_time(instance, ends, call));
    if (ends[call] == NEVER)
      return false;
  }
  return true;
}

// Finds a pairing that suits the order of the actions, and if possible the precondition.
static bool pair_by_actions(Descent *descent) {
  Instance *instance = &descent->instance;
  bool forced = descent->by_position || !outline_has_alike(instance->outline);
  if (forced &&
      (descent->by_position ? instance_pair_by_position(instance)
                            : instance_pair_by_name(instance)) &&
      keeps_order(descent))
    return true;
  for (int skips = 0; !forced && skips <= 1; skips++) {
    instance_start(instance, descent->tree, descent->node);
    matching_start(&descent->matching, instance,
                   (MatchingRequest){clock_of_actions(descent->tree), descent->earliest,
                                     .skips_precondition = skips});
    if (matching_next(&descent->matching, NEVER) == OUTCOME_FOUND)
      return true;
  }
  instance_start(instance, descent->tree, descent->node);
  return false;
}

static void reject_condition(Descent *descent, Condition condition, const char *name) {
  Instance *instance = &descent->instance;
  Solver *solver = &descent->tree->verifier->solver;
  int time;
  Scope scope = placement_best_row(&descent->placement, instance, &time);
  world_seek(solver->world,
             descent->placement.step == NONE ? instance_latest(instance, time) : time);
  Text *why = reject(instance);
  text_format(why, "fails its %s: ", name);
  blame_condition(why, solver, scope, condition);
}

// Rejects the plan, or else moves to the child that is at fault and returns true.
static bool descend(Descent *descent) {
  Instance *instance = &descent->instance;
  Placement *placement = &descent->placement;
  if (!instance_start(instance, descent->tree, descent->node)) {
    reject_head(instance);
    return false;
  }
  if (!pair_by_actions(descent)) {
    if (!reject_pairing(descent))
      text_add(reject(instance), "fits its subtasks in no way");
    return false;
  }
  placement_start(placement, instance, descent->earliest);
  placement_run(placement, instance, descent->clock);
  const Method *method = instance->outline->method;
  if (placement->step == NONE) {
    reject_condition(descent, method->precondition, "precondition");
    return false;
  }
  if (method->steps.items[placement->step].kind == STEP_CHECK) {
    reject_condition(descent, method->steps.items[placement->step].condition, "check");
    return false;
  }
  descent->node = instance->subtasks[placement->call];
  descent->earliest = placement_ready(placement, placement->call);
  const Resolved *child = &descent->tree->verifier->nodes[descent->node];
  if (!has_actions(child) || descent->earliest <= child->start)
    return true;
  text_add(verifier_reject(descent->tree->verifier, descent->node),
           "it starts before the precondition of an earlier method holds");
  return false;
}

void reject_tree(Schedule *schedule) {
  Descent descent = {schedule->tree, schedule_clock(schedule), schedule->rule == PAIR_BY_POSITION,
                     .node = NONE};
  while (descend(&descent))
    continue;
}
