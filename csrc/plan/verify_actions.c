#include "plan/verify_actions.h"

#include "plan/blame.h"

typedef struct {
  Verifier *verifier;
  Interner *function_args; // by function, in the order of its values
  Ints values;             // of the action's variables
  Ints deleted, added;
  const Effect *effect; // under way
} Execution;

static Interner *index_functions(Arena *arena, const Model *model) {
  Interner *indexes = NEW(arena, Interner, model->functions.count);
  for (int i = 0; i < model->functions.count; i++) {
    const Function *function = &model->functions.items[i];
    int arity = function->parameters.count;
    for (int row = 0; row < function->values.count; row++)
      interner_add_ints(arena, &indexes[i], arity ? &function->args.items[(size_t)row * arity] : &i,
                        arity);
  }
  return indexes;
}

static double cost_of(const Execution *execution, const Action *action, const Scope *scope) {
  const Model *model = execution->verifier->model;
  if (!model->has_costs)
    return 1;
  double sum = 0;
  EACH (const Cost, cost, action->cost) {
    if (cost->function == NONE) {
      sum += cost->value;
      continue;
    }
    int objects[MAX_ARITY];
    for (int i = 0; i < cost->args.count; i++)
      objects[i] = scope_value(scope, cost->args.items[i]);
    int row =
        interner_find_ints(&execution->function_args[cost->function], objects, cost->args.count);
    if (row != NONE)
      sum += model->functions.items[cost->function].values.items[row];
  }
  return sum;
}

static void collect_effect(void *context, const Scope *scope) {
  Execution *execution = context;
  const Effect *effect = execution->effect;
  Arena *arena = execution->verifier->arena;
  Ints *rows = effect->positive ? &execution->added : &execution->deleted;
  int arity = effect->args.count;
  RESERVE(arena, *rows, 1 + arity);
  int *row = rows->items + rows->count;
  rows->count += 1 + arity;
  row[0] = effect->predicate;
  for (int i = 0; i < arity; i++)
    row[1 + i] = scope_value(scope, effect->args.items[i]);
}

static bool execute(Execution *execution, int node) {
  Verifier *verifier = execution->verifier;
  Solver *solver = &verifier->solver;
  Resolved *resolved = &verifier->nodes[node];
  const Action *action = &verifier->model->actions.items[resolved->callee];
  RESERVE(verifier->arena, execution->values, action->variables.count + 1);
  Scope scope = scope_new(&action->variables, execution->values.items);
  for (int i = 0; i < action->arity; i++)
    scope.values[i] = verifier_arg(verifier, node, i);
  if (!solver_satisfiable(solver, scope, action->precondition)) {
    Text *why = verifier_reject(verifier, node);
    text_add(why, "its precondition fails: ");
    blame_condition(why, solver, scope, action->precondition);
    return false;
  }
  execution->added.count = execution->deleted.count = 0;
  EACH (const Effect, effect, action->effects) {
    execution->effect = effect;
    solver_enumerate(solver, scope, effect->condition, effect->variables, collect_effect,
                     execution);
  }
  verifier->result->cost += cost_of(execution, action, &scope);
  resolved->start = solver->world->time;
  world_step(solver->world, execution->deleted, execution->added);
  resolved->end = solver->world->time;
  return true;
}

bool verify_actions(Verifier *verifier) {
  Execution execution = {verifier,
                         .function_args = index_functions(verifier->arena, verifier->model)};
  EACH (const int, node, verifier->plan->actions)
    if (!execute(&execution, *node))
      return false;
  return true;
}
