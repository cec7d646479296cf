#include "trim.h"

#include "trace.h"

typedef struct {
  Pullup *pullup;
  const CallSites *sites; // by callee
  Interner questions;     // a task, and a literal over its parameters
  VEC(bool) answers;
  VEC(Formula *) redundant;
} Trim;

// `literal` is over the callee's parameters.
static bool callers_guarantee(Trim *trim, int callee, const Formula *literal) {
  const Model *model = trim->pullup->model;
  Term buffer[MAX_ARITY];
  EACH (const CallSite, site, trim->sites[callee]) {
    const Step *call = &METHOD_OR_NETWORK(model, site->method)->steps.items[site->step];
    Formula instance = literal_instantiate(literal, call->args.items, buffer);
    if (!pullup_is_known(trim->pullup, *site, &instance))
      return false;
  }
  return true;
}

// Answers are kept, as a task may have both many methods and many callers.
static bool task_guarantees(Trim *trim, const Method *method, const Formula *literal) {
  enum { HEADER = 4 };
  int question[HEADER + MAX_ARITY] = {method->task, (int)literal->kind, literal->positive,
                                      literal->kind == FORMULA_ATOM ? literal->predicate
                                                                    : literal->type};
  Formula lifted = *literal;
  lifted.args.items = question + HEADER;
  for (int i = 0; i < literal->args.count; i++) {
    Term term = literal->args.items[i];
    int parameter = terms_find(&method->task_args, term);
    if (parameter == NONE && term_is_variable(term))
      return false;
    lifted.args.items[i] = parameter == NONE ? term : term_of_variable(parameter);
  }
  Arena *scratch = trim->pullup->scratch;
  int id = interner_add_ints(scratch, &trim->questions, question, HEADER + literal->args.count);
  if (id == trim->answers.count) {
    int callee = callee_of_task(trim->pullup->model, method->task);
    PUSH(scratch, trim->answers, callers_guarantee(trim, callee, &lifted));
  }
  return trim->answers.items[id];
}

static void trim_method(Trim *trim, int index) {
  Pullup *pullup = trim->pullup;
  Method *method = METHOD_OR_NETWORK(pullup->model, index);
  bool interleaved = bitset_has(pullup->interleaved, index);
  EACH (Formula, formula, method->precondition)
    if (method->task != NONE && formula_is_literal(formula) &&
        (!interleaved || pullup_is_rigid(pullup, formula)) &&
        task_guarantees(trim, method, formula))
      PUSH(pullup->scratch, trim->redundant, formula);
  for (int step = 0; step < method->steps.count; step++)
    EACH (Formula, formula, method->steps.items[step].condition)
      if (formula_is_literal(formula) && pullup_is_known(pullup, (CallSite){index, step}, formula))
        PUSH(pullup->scratch, trim->redundant, formula);
}

void pullup_trim(Pullup *pullup) {
  Model *model = pullup->model;
  if (model->classical)
    return;
  Trim trim = {.pullup = pullup, .sites = hierarchy_call_sites(pullup->scratch, model)};
  for (int action = 0; action < model->actions.count; action++)
    EACH (Formula, formula, model->actions.items[action].precondition)
      if (formula_is_literal(formula) && callers_guarantee(&trim, action, formula))
        PUSH(pullup->scratch, trim.redundant, formula);
  for (int index = 0; index <= model->methods.count; index++)
    trim_method(&trim, index);

  for (int i = 0; i < trim.redundant.count; i++)
    *trim.redundant.items[i] = formula_constant(true);
  pullup->counters[TRIMMED] += trim.redundant.count;
}
