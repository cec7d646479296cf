#include "plan/verify_actions.h"

#include "plan/blame.h"

typedef struct {
  Verifier *verifier;
  Interner *function_args; // by function, in the order of its values
  Ints values;             // of the action's variables
  Ints deleted, added;
  // Of the action under way:
  int node;
  const Effect *effect;
  const Cost *summand;
  double cost;
  bool undefined;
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

static void reject_undefined(Execution *execution, const Scope *scope) {
  const Model *model = execution->verifier->model;
  const Cost *summand = execution->summand;
  Text *why = verifier_reject(execution->verifier, execution->node);
  text_add(why, "its cost is undefined: ");
  describe_call(why, model, *scope, model->functions.items[summand->function].name, summand->args);
  text_add(why, " has no value");
  execution->undefined = true;
}

static void add_summand(void *context, const Scope *scope) {
  Execution *execution = context;
  const Cost *summand = execution->summand;
  if (summand->function == NONE) {
    execution->cost += summand->value;
    return;
  }
  int objects[MAX_ARITY];
  for (int i = 0; i < summand->args.count; i++)
    objects[i] = scope_value(scope, summand->args.items[i]);
  const Function *function = &execution->verifier->model->functions.items[summand->function];
  int row = interner_find_ints(&execution->function_args[summand->function], objects,
                               summand->args.count);
  if (row != NONE)
    execution->cost += function->values.items[row];
  else if (function->partial && !execution->undefined)
    reject_undefined(execution, scope);
}

// Returns false if the cost is undefined.
static bool pay(Execution *execution, const Action *action, Scope scope) {
  Verifier *verifier = execution->verifier;
  if (!verifier->model->has_costs) {
    verifier->result->cost++;
    return true;
  }
  execution->cost = 0;
  EACH (const Cost, summand, action->cost) {
    execution->summand = summand;
    solver_enumerate(&verifier->solver, scope, summand->condition, summand->variables, add_summand,
                     execution);
  }
  verifier->result->cost += execution->cost;
  return !execution->undefined;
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
  execution->node = node;
  if (!pay(execution, action, scope))
    return false;
  execution->added.count = execution->deleted.count = 0;
  EACH (const Effect, effect, action->effects) {
    execution->effect = effect;
    solver_enumerate(solver, scope, effect->condition, effect->variables, collect_effect,
                     execution);
  }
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
