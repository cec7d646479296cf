#include "plan/tree/instance.h"

Outline *tree_outline(Tree *tree, int node) {
  const Verifier *verifier = tree->verifier;
  Outline *outline =
      &tree->outlines[node == NONE ? verifier->model->methods.count : verifier->nodes[node].method];
  if (!outline->method)
    *outline = outline_new(verifier->arena, verifier_method(verifier, node));
  return outline;
}

static int finish_of_actions(void *context, int node, int time) {
  const Resolved *task = &((const Verifier *)context)->nodes[node];
  if (!has_actions(task))
    return time;
  return time <= task->start ? task->end : NEVER;
}

Clock clock_of_actions(Tree *tree) {
  return (Clock){finish_of_actions, tree->verifier};
}

static bool unify(Instance *instance, Terms terms, int node, int call) {
  Verifier *verifier = instance->tree->verifier;
  for (int i = 0; i < terms.count; i++) {
    Term term = terms.items[i];
    if (scope_value(&instance->scope, term) == OPEN)
      instance->bound_by[term_variable(term)] = call;
    if (!solver_unify(&verifier->solver, instance->scope, term, verifier_arg(verifier, node, i)))
      return false;
  }
  return true;
}

bool instance_start(Instance *instance, Tree *tree, int node) {
  Verifier *verifier = tree->verifier;
  instance->tree = tree;
  instance->outline = tree_outline(tree, node);
  instance->node = node;
  instance->children = plan_children(verifier->plan, node);
  const Method *method = instance->outline->method;
  int count = method->variables.count;
  RESERVE(verifier->arena, instance->memory,
          2 * (size_t)count + (size_t)instance->children.count + 1);
  instance->scope = scope_new(&method->variables, instance->memory.items);
  instance->bound_by = instance->memory.items + count;
  for (int i = 0; i < count; i++)
    instance->bound_by[i] = NONE;
  if (plan_has_method_args(verifier->plan)) {
    const int *symbol = plan_method_args(verifier->plan, node).items;
    for (int i = 0; i < count; i++)
      if (!method->variables.items[i].quantified)
        instance->scope.values[i] = verifier->objects[*symbol++];
  }
  return instance->children.count == instance->outline->calls.count &&
         unify(instance, method->task_args, node, NONE);
}

bool instance_bind(Instance *instance, int call, int node) {
  const Step *step = outline_call(instance->outline, call);
  const Resolved *child = &instance->tree->verifier->nodes[node];
  if (step->callee != child->callee || step->primitive != (child->method == NONE))
    return false;
  if (unify(instance, step->args, node, call))
    return true;
  instance_unbind(instance, call);
  return false;
}

void instance_unbind(Instance *instance, int call) {
  EACH (const Term, term, outline_call(instance->outline, call)->args)
    if (term_is_variable(*term) && instance->bound_by[term_variable(*term)] == call) {
      instance->scope.values[term_variable(*term)] = OPEN;
      instance->bound_by[term_variable(*term)] = NONE;
    }
}

static bool pair(Instance *instance, const int *subtasks) {
  for (int call = 0; call < instance->children.count; call++)
    if (subtasks[call] == NONE || !instance_bind(instance, call, subtasks[call])) {
      while (call > 0)
        instance_unbind(instance, --call);
      return false;
    }
  instance->subtasks = subtasks;
  return true;
}

bool instance_pair_by_position(Instance *instance) {
  return pair(instance, instance->children.items);
}

bool instance_pair_by_name(Instance *instance) {
  int *subtasks = instance->bound_by + instance->scope.count;
  for (int call = 0; call < instance->children.count; call++)
    subtasks[call] = NONE;
  EACH (const int, node, instance->children) {
    const Resolved *child = &instance->tree->verifier->nodes[*node];
    int call = outline_find_call(instance->outline, child->method == NONE, child->callee);
    if (call != NONE)
      subtasks[call] = *node;
  }
  return pair(instance, subtasks);
}

bool instance_narrows_precondition(const Instance *instance, int call) {
  EACH (const Term, term, outline_call(instance->outline, call)->args)
    if (term_is_variable(*term) && instance->bound_by[term_variable(*term)] == call &&
        instance->outline->in_precondition[term_variable(*term)])
      return true;
  return false;
}

bool instance_admits(Instance *instance, int time, int *retry) {
  Solver *solver = &instance->tree->verifier->solver;
  Condition precondition = instance->outline->method->precondition;
  if (solver_find_empty(solver, instance->scope) != NONE)
    return false;
  if (precondition.count == 0)
    return true;
  world_seek(solver->world, time);
  if (solver_satisfiable(solver, instance->scope, precondition))
    return true;
  if (solver->world->expiry < *retry)
    *retry = solver->world->expiry;
  return false;
}

int instance_latest(const Instance *instance, int earliest) {
  const Verifier *verifier = instance->tree->verifier;
  if (!instance->tree->may_wait || instance->node == NONE)
    return earliest;
  const Resolved *task = &verifier->nodes[instance->node];
  return has_actions(task) ? task->start : verifier->plan->actions.count;
}

Groups instance_groups(const Instance *instance, int node) {
  const Verifier *verifier = instance->tree->verifier;
  const Resolved *child = &verifier->nodes[node];
  int objects[MAX_ARITY];
  int count = verifier->plan->nodes.items[node].arg_count;
  for (int i = 0; i < count; i++)
    objects[i] = verifier_arg(verifier, node, i);
  return outline_find_groups(instance->outline, child->method == NONE, child->callee, objects,
                             count);
}
