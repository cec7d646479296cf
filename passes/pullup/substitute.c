#include "substitute.h"

#include "fold.h"
#include "ir/edit.h"

typedef struct {
  Pullup *pullup;
  Method *method;
  Term *values; // by variable: itself, or a term that is closer to its final value
  int bound;
} Unifier;

static Term resolve(Unifier *unifier, Term term) {
  while (term_is_variable(term) && unifier->values[term_variable(term)] != term) {
    Term *value = &unifier->values[term_variable(term)];
    term = *value = term_instantiate(*value, unifier->values); // halves the path
  }
  return term;
}

// A variable gives way only to a term that is sure to be of its type. The literal that asked for
// it stays, and folding then finds it true or false.
static void bind(Unifier *unifier, Term variable, Term value) {
  variable = resolve(unifier, variable);
  value = resolve(unifier, value);
  if (!term_is_variable(variable) || variable == value)
    return;
  const Variables *variables = &unifier->method->variables;
  Formula fits = {.kind = FORMULA_SORTOF,
                  .positive = true,
                  .type = variables->items[term_variable(variable)].type,
                  .args = {&value, 1, 1}};
  if (initial_truth(&unifier->pullup->initial, variables, &fits) == TRUTH_TRUE) {
    unifier->values[term_variable(variable)] = value;
    unifier->bound++;
  }
}

static void bind_by_literal(Unifier *unifier, const Formula *literal) {
  Pullup *pullup = unifier->pullup;
  const Term *args = literal->args.items;
  if (literal->kind == FORMULA_EQUAL) {
    bind(unifier, args[1], args[0]);
    bind(unifier, args[0], args[1]);
  } else if (literal->kind == FORMULA_ATOM &&
             (unifier->method->task == NONE ||
              !bitset_has(pullup->achievable[true], literal->predicate))) {
    Term buffer[MAX_ARITY];
    int forced[MAX_ARITY];
    Formula atom = literal_instantiate(literal, unifier->values, buffer);
    initial_forced_values(&pullup->initial, &unifier->method->variables, &atom, forced);
    int bound = unifier->bound;
    for (int i = 0; i < literal->args.count; i++)
      if (forced[i] != NONE)
        bind(unifier, args[i], forced[i]);
    if (unifier->bound > bound)
      pullup_rely(pullup, literal, TRUTH_TRUE);
  }
}

static bool has_empty_range(const Variables *variables, const Sort *range) {
  for (int variable = 0; variable < variables->count; variable++)
    if (range[variable] == EMPTY_SORT && !variables->items[variable].quantified)
      return true;
  return false;
}

static bool objects_fit(const Ranges *ranges, int callee, const Terms *args) {
  for (int i = 0; i < args->count; i++)
    if (!term_is_variable(args->items[i]) &&
        !sorts_has(ranges->sorts, ranges->of_callee[callee][i], args->items[i]))
      return false;
  return true;
}

static bool is_well_sorted(const Model *model, const Ranges *ranges, int index) {
  const Method *method = METHOD_OR_NETWORK(model, index);
  EACH (const Step, step, method->steps)
    if (step->kind == STEP_CALL && !objects_fit(ranges, callee_of_call(model, step), &step->args))
      return false;
  return !has_empty_range(&method->variables, ranges->of_method[index]) &&
         (method->task == NONE ||
          objects_fit(ranges, callee_of_task(model, method->task), &method->task_args));
}

static void substitute_in(Pullup *pullup, Method *method, const Sort *range) {
  int count = method->variables.count;
  Unifier unifier = {pullup, method, NEW(pullup->scratch, Term, count), 0};
  for (int variable = 0; variable < count; variable++) {
    int only = sorts_only_member(pullup->sorts, range[variable]);
    bool single = only != NONE && !method->variables.items[variable].quantified;
    unifier.values[variable] = single ? only : term_of_variable(variable);
    unifier.bound += single;
  }
  EACH (const Formula, formula, method->precondition)
    if (formula_is_literal(formula) && formula->positive)
      bind_by_literal(&unifier, formula);
  if (unifier.bound == 0)
    return;

  for (int variable = 0; variable < count; variable++) {
    Term value = unifier.values[variable] = resolve(&unifier, term_of_variable(variable));
    if (!term_is_variable(value) && method->task != NONE)
      pullup->model->objects.items[value].constant = true; // the domain now names it
  }
  edit_substitute(pullup->scratch, method, unifier.values);
  pullup->counters[SUBSTITUTED] += unifier.bound;
}

bool pullup_substitute(Pullup *pullup) {
  Model *model = pullup->model;
  long before = pullup->counters[SUBSTITUTED];
  Ranges ranges = ranges_find(pullup->scratch, pullup->sorts);
  for (int index = 0; index < model->actions.count; index++)
    if (has_empty_range(&model->actions.items[index].variables, ranges.of_callee[index]))
      pullup_falsify(pullup, &model->actions.items[index].precondition);
  for (int index = 0; index <= model->methods.count; index++) {
    Method *method = METHOD_OR_NETWORK(model, index);
    if (is_well_sorted(model, &ranges, index))
      substitute_in(pullup, method, ranges.of_method[index]);
    else
      pullup_falsify(pullup, &method->precondition);
  }
  return pullup->counters[SUBSTITUTED] > before;
}
