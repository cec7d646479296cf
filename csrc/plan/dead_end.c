#include "plan/dead_end.h"

#include "explain/relaxed_world.h"
#include "plan/blame.h"
#include "search/compile/origins.h"

enum { MAX_METHODS_SHOWN = 10 };

typedef struct {
  Text *text;
  const Model *model;
  Solver solver;
  Scope scope; // of the node's method
} Inquiry;

// A shallow copy of the model that starts in the node's state, with the predicates' original names.
static Model model_at(Arena *arena, const Model *model, const SearchNode *node) {
  Model copy = *model;
  COPY_VEC(arena, copy.predicates, model->predicates);
  for (int i = 0; i < copy.predicates.count; i++) {
    Predicate *predicate = &copy.predicates.items[i];
    predicate->name = predicate->original;
    predicate->facts = (Ints){0};
    predicate->fact_count = 0;
    int cursor = 0;
    for (const int *args; (args = search_node_next_fact(node, i, &cursor)); predicate->fact_count++)
      ints_append(arena, &predicate->facts, args, predicate->parameters.count);
  }
  return copy;
}

// An action that a pass has fused from several goes by the name of the first.
static Symbol action_name(const Action *action) {
  EACH (const Mark, mark, action->marks)
    if (mark->method == NONE)
      return mark->task;
  return action->name;
}

static Scope open_scope(const Inquiry *inquiry, const Variables *variables) {
  return scope_new(variables, NEW(inquiry->text->arena, int, variables->count));
}

// Adds a line if the condition is false.
static bool check(Inquiry *inquiry, const char *kind, Symbol name, Scope scope,
                  Condition condition) {
  if (solver_find_empty(&inquiry->solver, scope) == NONE &&
      solver_satisfiable(&inquiry->solver, scope, condition))
    return true;
  text_format(inquiry->text, "%s%s: ", kind, name == NONE ? "" : model_name(inquiry->model, name));
  blame_condition(inquiry->text, &inquiry->solver, scope, condition);
  text_add(inquiry->text, "\n");
  return false;
}

typedef struct {
  Inquiry *inquiry;
  const Action *action;
  const Cost *summand;
  bool is_told;
} Pricing;

static void tell_undefined(void *context, const Scope *scope) {
  Pricing *pricing = context;
  const Model *model = pricing->inquiry->model;
  Text *text = pricing->inquiry->text;
  if (pricing->is_told)
    return;
  pricing->is_told = true;
  text_format(text, "action %s: its cost ", model_name(model, action_name(pricing->action)));
  describe_call(text, model, *scope, model->functions.items[pricing->summand->function].name,
                pricing->summand->args);
  text_add(text, " has no value\n");
}

static Condition with_formula(Arena *arena, Condition condition, Formula formula) {
  Condition longer;
  COPY_VEC(arena, longer, condition);
  PUSH(arena, longer, formula);
  return longer;
}

// Adds a line if a summand is undefined for all values that the precondition allows. One that has a
// condition is only judged once all parameters have their values.
static void check_cost(Inquiry *inquiry, const Action *action, Scope scope) {
  const Model *model = inquiry->model;
  Arena *arena = inquiry->text->arena;
  Pricing pricing = {.inquiry = inquiry, .action = action};
  bool is_ground = true;
  for (int i = 0; i < action->arity; i++)
    is_ground &= scope.values[i] != OPEN;
  EACH (const Cost, summand, action->cost) {
    if (!model->has_costs || summand->function == NONE ||
        !model->functions.items[summand->function].partial)
      continue;
    pricing.summand = summand;
    Formula defined = {.kind = FORMULA_ATOM,
                       .positive = !is_ground,
                       .predicate = model->predicates.count + summand->function,
                       .args = summand->args};
    if (is_ground)
      solver_enumerate(&inquiry->solver, scope, with_formula(arena, summand->condition, defined),
                       summand->variables, tell_undefined, &pricing);
    else if (cost_is_unconditional(summand) &&
             !solver_satisfiable(&inquiry->solver, scope,
                                 with_formula(arena, action->precondition, defined)))
      tell_undefined(&pricing, &scope);
  }
}

// Passes the call's arguments to `terms` of a callee, or to its first variables if that is NULL.
static void check_callee(Inquiry *inquiry, const char *kind, Symbol name, const Step *call,
                         const Variables *variables, const Term *terms, Condition precondition) {
  const Model *model = inquiry->model;
  Scope scope = open_scope(inquiry, variables);
  for (int i = 0; i < call->args.count; i++) {
    int object = scope_value(&inquiry->scope, call->args.items[i]);
    Term term = terms ? terms[i] : term_of_variable(i);
    if (object >= 0 && !solver_unify(&inquiry->solver, scope, term, object)) {
      text_format(inquiry->text, "%s%s: it does not take %s as argument %d\n", kind,
                  name == NONE ? "" : model_name(model, name),
                  model_name(model, model->objects.items[object].original), i + 1);
      return;
    }
  }
  if (check(inquiry, kind, name, scope, precondition) && call->primitive)
    check_cost(inquiry, &model->actions.items[call->callee], scope);
}

static void check_methods(Inquiry *inquiry, const Step *call) {
  const Origin *origins = origins_find(inquiry->text->arena, inquiry->model);
  bool is_network = origins[call->callee].is_network;
  int count = 0;
  EACH (const Method, method, inquiry->model->methods)
    if (method->task == call->callee && ++count <= MAX_METHODS_SHOWN)
      check_callee(inquiry, is_network ? "the initial network" : "method ",
                   is_network ? NONE : origins_method_name(origins, method), call,
                   &method->variables, method->task_args.items, method->precondition);
  if (count == 0)
    text_add(inquiry->text, "the task has no method\n");
  if (count > MAX_METHODS_SHOWN)
    text_format(inquiry->text, "and %d more methods\n", count - MAX_METHODS_SHOWN);
}

void explain_dead_end(Text *text, const Model *model, const SearchNode *node) {
  Model now = model_at(text->arena, model, node);
  RelaxedWorld relaxed; // never widened: it is here for its predicates on functions
  relaxed_world_init(&relaxed, text->arena, &now);
  Inquiry inquiry = {text, model, .solver.world = &relaxed.world};
  const Method *method = node->method;
  inquiry.scope = open_scope(&inquiry, &method->variables);
  for (int i = 0; i < method->variables.count; i++)
    if (inquiry.scope.values[i] == OPEN && node->bindings[i] >= 0)
      inquiry.scope.values[i] = node->bindings[i];

  const Step *step = node->step;
  if (!step) {
    if (node->depth > 0 || node->length > 0 ||
        check(&inquiry, "the initial network", NONE, inquiry.scope, model->network.precondition))
      check(&inquiry, "the goal", NONE, open_scope(&inquiry, &model->goal.variables),
            model->goal.condition);
  } else if (step->kind == STEP_CHECK) {
    check(&inquiry, "a check", NONE, inquiry.scope, step->condition);
  } else if (step->primitive) {
    const Action *action = &model->actions.items[step->callee];
    check_callee(&inquiry, "action ", action_name(action), step, &action->variables, NULL,
                 action->precondition);
  } else {
    check_methods(&inquiry, step);
  }
}
