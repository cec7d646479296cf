#include "lua/import_bodies.h"

#include "lua/import_formulas.h"

const char *const step_kind_names[] = {"call", "check", "mark", NULL};
const char *const guard_names[] = {"table", "once", NULL};

static Effect import_effect(Importer *in) {
  import_node(in, "an effect",
              FIELDS("positive", "predicate", "args", "variables", "condition", "kind"));
  if (import_has(in, "kind")) // a literal serves as an effect
    import_choice(in, "kind", FIELDS("atom"));
  Effect effect = {.positive = import_boolean(in, "positive")};
  effect.variables = import_bind(in);
  effect.predicate = import_atom(in, &effect.args);
  effect.condition = import_condition(in, "condition");
  import_unbind(in, effect.variables.count);
  return effect;
}

int import_application(Importer *in, Terms *args) {
  int index = import_reference(in, "name", NAMES_FUNCTION);
  const Function *function = &in->model->functions.items[index];
  *args = import_args(in, model_name(in->model, function->name), function->parameters.count);
  return index;
}

static Cost import_cost(Importer *in) {
  import_node(in, "a cost", FIELDS("value", "name", "args", "variables", "condition"));
  Cost cost = {.function = NONE, .variables = import_bind(in)};
  if (!import_has(in, "name"))
    cost.value = import_amount(in, "value");
  else if (import_has(in, "value"))
    import_fail(in, "a cost has a value or a function's name, not both");
  else
    cost.function = import_application(in, &cost.args);
  cost.condition = import_condition(in, "condition");
  import_unbind(in, cost.variables.count);
  return cost;
}

static Mark import_mark(Importer *in) {
  import_node(in, "a mark", FIELDS("kind", "task", "method", "args", "children"));
  Mark mark = {.task = import_symbol(in, "task")};
  mark.method = import_optional_symbol(in, "method", NONE);
  mark.args = import_args(in, NULL, 0);
  mark.children = import_has(in, "children") ? import_count(in, "children") : 0;
  if (mark.method == NONE && mark.children > 0)
    import_fail(in, "a mark with children must name a method");
  return mark;
}

static Mark own_mark_of_action(Importer *in, const Action *action) {
  Mark mark = {.task = action->name, .method = NONE};
  for (int variable = 0; variable < action->arity; variable++)
    PUSH(in->arena, mark.args, term_of_variable(variable));
  return mark;
}

void import_action(Importer *in, Action *action) {
  import_begin_variables(in, &action->variables);
  import_parameters(in);
  action->arity = action->variables.count;
  if (action->arity > MAX_ARITY)
    import_fail(in, "more than %d parameters", MAX_ARITY);
  action->precondition = import_condition(in, "precondition");
  for (List list = import_list(in, "effects"); import_next(in, &list);)
    PUSH(in->arena, action->effects, import_effect(in));
  for (List list = import_list(in, "cost"); import_next(in, &list);)
    PUSH(in->arena, action->cost, import_cost(in));
  for (List list = import_list(in, "marks"); import_next(in, &list);)
    PUSH(in->arena, action->marks, import_mark(in));
  if (in->add_marks && !import_has(in, "marks"))
    PUSH(in->arena, action->marks, own_mark_of_action(in, action));
  action->hidden = import_flag(in, "hidden");
  import_end_variables(in);
}

static Terms import_task_args(Importer *in, int index) {
  const Task *task = &in->model->tasks.items[index];
  return import_args(in, model_name(in->model, task->name), task->parameters.count);
}

static void import_call(Importer *in, Step *call) {
  const Model *model = in->model;
  import_node(in, "a call", FIELDS("kind", "name", "args", "guard"));
  call->callee = import_reference(in, "name", NAMES_CALLEE);
  call->primitive = call->callee < model->actions.count;
  if (call->primitive) {
    const Action *action = &model->actions.items[call->callee];
    call->args = import_args(in, model_name(model, action->name), action->arity);
  } else {
    call->callee -= model->actions.count;
    call->args = import_task_args(in, call->callee);
  }
  if (import_has(in, "guard")) {
    call->guard = (Guard)(import_choice(in, "guard", guard_names) + 1);
    if (call->primitive)
      import_fail(in, "only a call of a compound task can have a guard");
  }
}

static Step import_step(Importer *in) {
  import_node(in, "a step", NULL);
  Step step = {.kind = (StepKind)import_choice(in, "kind", step_kind_names)};
  switch (step.kind) {
  case STEP_CALL:
    import_call(in, &step);
    break;
  case STEP_CHECK:
    import_node(in, "a check", FIELDS("kind", "condition"));
    step.condition = import_condition(in, "condition");
    break;
  case STEP_MARK:
    step.mark = import_mark(in);
    break;
  }
  return step;
}

static int count_steps(const Method *method, StepKind kind) {
  int count = 0;
  EACH (const Step, step, method->steps)
    count += step->kind == kind;
  return count;
}

static Ordering import_pair(Importer *in, int call_count) {
  int positions[2] = {0};
  List list = import_list(in, NULL);
  if (list.count != 2)
    import_fail(in, "expected a pair of positions");
  while (import_next(in, &list)) {
    int position = import_count(in, NULL);
    if (position < 1 || position > call_count)
      import_fail(in, "step %d is not a call", position);
    positions[list.index] = position;
  }
  if (positions[0] >= positions[1])
    import_fail(in, "the smaller position must come first: sort the steps to agree with the order");
  return (Ordering){positions[0] - 1, positions[1] - 1};
}

static void import_ordering(Importer *in, Method *method) {
  int call_count = count_steps(method, STEP_CALL);
  for (int i = 0; i < method->steps.count; i++)
    if (method->steps.items[i].kind != (i < call_count ? STEP_CALL : STEP_MARK))
      import_fail(in, "with an ordering, the steps must be calls followed by marks");
  method->partially_ordered = true;
  for (List list = import_list(in, "ordering"); import_next(in, &list);)
    PUSH(in->arena, method->ordering, import_pair(in, call_count));
}

static void import_body(Importer *in, Method *method) {
  method->precondition = import_condition(in, "precondition");
  for (List list = import_list(in, "steps"); import_next(in, &list);)
    PUSH(in->arena, method->steps, import_step(in));
  if (import_has(in, "ordering"))
    import_ordering(in, method);
  for (List list = import_list(in, "written_order"); import_next(in, &list);)
    PUSH(in->arena, method->written_order, import_count(in, NULL) - 1);
}

static Step own_mark_of_method(Importer *in, const Method *method) {
  Mark mark = {.task = in->model->tasks.items[method->task].name,
               .method = method->name,
               .children = count_steps(method, STEP_CALL)};
  COPY_VEC(in->arena, mark.args, method->task_args);
  return (Step){.kind = STEP_MARK, .mark = mark};
}

void import_method(Importer *in, Method *method, int index) {
  import_node(in, "a method", NULL);
  method->name = import_declare(in, NAMES_METHOD, index);
  import_node(
      in, "a method",
      FIELDS("name", "task", "parameters", "precondition", "steps", "ordering", "written_order"));
  import_begin_variables(in, &method->variables);
  import_parameters(in);
  import_enter(in, "task");
  import_node(in, "a task's name and args", FIELDS("name", "args", "kind"));
  method->task = import_reference(in, "name", NAMES_TASK);
  method->task_args = import_task_args(in, method->task);
  import_leave(in);
  import_body(in, method);
  if (in->add_marks && count_steps(method, STEP_MARK) == 0) {
    Step mark = own_mark_of_method(in, method);
    PUSH(in->arena, method->steps, mark);
  }
  import_end_variables(in);
}

void import_network(Importer *in, Method *network) {
  import_node(in, "a network",
              FIELDS("parameters", "precondition", "steps", "ordering", "written_order"));
  import_begin_variables(in, &network->variables);
  import_parameters(in);
  import_body(in, network);
  import_end_variables(in);
}
