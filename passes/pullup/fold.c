#include "fold.h"

typedef struct {
  Pullup *pullup;
  const Variables *variables;
  bool at_start; // the condition is tested in the initial state
} Scope;

Truth pullup_truth(Pullup *pullup, const Variables *variables, const Formula *literal) {
  bool atom = literal->kind == FORMULA_ATOM;
  bool may_rise = atom && bitset_has(pullup->achievable[literal->positive], literal->predicate);
  bool may_fall = atom && bitset_has(pullup->achievable[!literal->positive], literal->predicate);
  if (may_rise && may_fall)
    return TRUTH_UNKNOWN;
  Truth truth = initial_truth(&pullup->initial, variables, literal);
  return (truth == TRUTH_TRUE ? may_fall : may_rise) ? TRUTH_UNKNOWN : truth;
}

void pullup_falsify(Pullup *pullup, Condition *condition) {
  condition->count = 0;
  PUSH(&pullup->model->arena, *condition, formula_constant(false));
}

static Truth fold_formula(const Scope *scope, Formula *formula);

// Appends a conjunct unless it is there already. Returns false if its negation is.
static bool conjoin(Arena *arena, Condition *condition, Formula formula) {
  if (formula_is_literal(&formula) && condition->count < CONDITION_HORIZON) {
    Formula negation = literal_negate(formula);
    if (condition_has(condition, NULL, &negation))
      return false;
    if (condition_has(condition, NULL, &formula))
      return true;
  }
  PUSH(arena, *condition, formula);
  return true;
}

static Truth fold_conjunction(const Scope *scope, Condition *condition) {
  Arena *arena = &scope->pullup->model->arena;
  Condition kept = *condition; // in place, until a nested `and` would overtake the reading
  kept.count = 0;
  bool possible = true;
  EACH (Formula, formula, *condition) {
    Truth truth = fold_formula(scope, formula);
    if (truth != TRUTH_UNKNOWN) {
      possible = possible && truth == TRUTH_TRUE;
    } else if (formula->kind == FORMULA_AND) {
      if (kept.items == condition->items)
        COPY_VEC(arena, kept, kept);
      EACH (const Formula, part, formula->parts)
        possible = possible && conjoin(arena, &kept, *part);
    } else {
      possible = possible && conjoin(arena, &kept, *formula);
    }
  }
  *condition = kept;
  if (!possible) {
    pullup_falsify(scope->pullup, condition);
    return TRUTH_FALSE;
  }
  return kept.count == 0 ? TRUTH_TRUE : TRUTH_UNKNOWN;
}

static Truth fold_disjunction(const Scope *scope, Condition *parts) {
  int kept = 0;
  EACH (Formula, part, *parts) {
    Truth truth = fold_formula(scope, part);
    if (truth == TRUTH_TRUE)
      return TRUTH_TRUE;
    if (truth == TRUTH_UNKNOWN)
      parts->items[kept++] = *part;
  }
  parts->count = kept;
  return kept == 0 ? TRUTH_FALSE : TRUTH_UNKNOWN;
}

static bool has_empty_type(const Scope *scope, const Ints *variables) {
  EACH (const int, variable, *variables)
    if (scope->pullup->sorts->of_type[scope->variables->items[*variable].type] == EMPTY_SORT)
      return true;
  return false;
}

// Unless the result is unknown, the formula must be dropped.
static Truth fold_formula(const Scope *scope, Formula *formula) {
  Pullup *pullup = scope->pullup;
  if (formula_is_literal(formula)) {
    Truth truth = scope->at_start ? initial_truth(&pullup->initial, scope->variables, formula)
                                  : pullup_truth(pullup, scope->variables, formula);
    pullup->counters[DECIDED] += truth != TRUTH_UNKNOWN;
    return pullup_rely(pullup, formula, truth);
  }
  if (has_empty_type(scope, &formula->variables))
    return formula->kind == FORMULA_FORALL ? TRUTH_TRUE : TRUTH_FALSE;
  Truth truth = formula->kind == FORMULA_OR ? fold_disjunction(scope, &formula->parts)
                                            : fold_conjunction(scope, &formula->parts);
  if (formula->variables.count == 0 && formula->parts.count == 1)
    *formula = formula->parts.items[0];
  return truth;
}

// Folds the condition of an effect or of a cost's summand, and returns whether that can ever count.
static bool may_count(const Scope *scope, const Ints *variables, Condition *condition) {
  return !has_empty_type(scope, variables) && fold_conjunction(scope, condition) != TRUTH_FALSE;
}

// Returns whether an effect went away.
static bool fold_action(Pullup *pullup, Action *action) {
  Scope scope = {pullup, &action->variables, false};
  fold_conjunction(&scope, &action->precondition);
  int kept = 0;
  EACH (Cost, summand, action->cost)
    if (may_count(&scope, &summand->variables, &summand->condition))
      action->cost.items[kept++] = *summand;
  action->cost.count = kept;
  kept = 0;
  EACH (Effect, effect, action->effects)
    if (may_count(&scope, &effect->variables, &effect->condition))
      action->effects.items[kept++] = *effect;
  bool shrunk = kept < action->effects.count;
  action->effects.count = kept;
  return shrunk;
}

static void fold_method(Pullup *pullup, Method *method) {
  Scope scope = {pullup, &method->variables, method->task == NONE};
  fold_conjunction(&scope, &method->precondition);
  scope.at_start = false;
  int kept = 0; // no ordering needs renumbering, as a partial order has no checks
  EACH (Step, step, method->steps)
    if (step->kind != STEP_CHECK || fold_conjunction(&scope, &step->condition) != TRUTH_TRUE)
      method->steps.items[kept++] = *step;
  method->steps.count = kept;
}

bool pullup_fold(Pullup *pullup) {
  Model *model = pullup->model;
  pullup->achievable[false] = bitset_new(pullup->scratch, model->predicates.count);
  pullup->achievable[true] = bitset_new(pullup->scratch, model->predicates.count);
  EACH (const Action, action, model->actions)
    EACH (const Effect, effect, action->effects)
      bitset_add(pullup->achievable[effect->positive], effect->predicate);

  bool shrunk = false;
  EACH (Action, action, model->actions)
    shrunk |= fold_action(pullup, action);
  for (int index = 0; index <= model->methods.count; index++)
    fold_method(pullup, METHOD_OR_NETWORK(model, index));
  Scope scope = {pullup, &model->goal.variables, false};
  if (fold_conjunction(&scope, &model->goal.condition) == TRUTH_FALSE && !model->classical)
    pullup_falsify(pullup, &model->network.precondition);
  return shrunk;
}
