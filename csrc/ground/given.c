#include "ground/given.h"

#include "analysis/effects.h"
#include "analysis/hierarchy.h"
#include "analysis/needs.h"
#include "ir/formula.h"

// A forward analysis of the literals that surely hold. A callee is given what holds at its first
// call, and each further call can only take from that, so the analysis ends.
typedef struct {
  Arena *arena;
  const Model *model;
  const Word *rigid, *interleaved;
  Effects effects;
  Ints *methods;    // by task
  Condition *given; // by callee
  bool *is_called;  // likewise
  Ints pending;     // methods to walk
  bool *is_pending; // by method
  int method;       // the one being walked
  Condition known;  // at the step in hand
} Flow;

static bool is_rigid(const Flow *flow, const Formula *literal) {
  return literal->kind != FORMULA_ATOM || bitset_has(flow->rigid, literal->predicate);
}

// When too much is known, the oldest literal makes room.
static void learn(Flow *flow, const Formula *formula, const Term *args) {
  if (!formula_is_literal(formula) ||
      (bitset_has(flow->interleaved, flow->method) && !is_rigid(flow, formula)))
    return;
  Term buffer[MAX_ARITY];
  Formula literal = literal_instantiate(formula, args, buffer);
  Condition *known = &flow->known;
  if (condition_has(known, NULL, &literal))
    return;
  if (known->count == CONDITION_HORIZON) {
    for (int i = 1; i < known->count; i++)
      known->items[i - 1] = known->items[i];
    known->count--;
  }
  PUSH(flow->arena, *known, literal_copy(flow->arena, &literal));
}

static void learn_all(Flow *flow, const Condition *condition, const Term *args) {
  EACH (const Formula, formula, *condition)
    learn(flow, formula, args);
}

// Adds the literal to `given` in terms of the callee's parameters, if the call passes all it needs.
static void hand_over(Flow *flow, const Formula *literal, const Step *call, Condition *given) {
  Term buffer[MAX_ARITY];
  for (int i = 0; i < literal->args.count; i++) {
    Term term = literal->args.items[i];
    int parameter = terms_find(&call->args, term);
    if (parameter == NONE && term_is_variable(term))
      return;
    buffer[i] = parameter == NONE ? term : term_of_variable(parameter);
  }
  Formula lifted = *literal;
  lifted.args.items = buffer;
  PUSH(flow->arena, *given, literal_copy(flow->arena, &lifted));
}

// Tells whether what the callee is given has changed.
static bool meet(Flow *flow, const Step *call) {
  int callee = callee_of_call(flow->model, call);
  Condition *given = &flow->given[callee];
  if (!flow->is_called[callee]) {
    flow->is_called[callee] = true;
    EACH (const Formula, literal, flow->known)
      hand_over(flow, literal, call, given);
    return true;
  }
  int before = given->count;
  given->count = 0;
  for (int i = 0; i < before; i++) {
    Term buffer[MAX_ARITY];
    Formula literal = literal_instantiate(&given->items[i], call->args.items, buffer);
    if (condition_has(&flow->known, NULL, &literal))
      given->items[given->count++] = given->items[i];
  }
  return given->count < before;
}

static void forget_threatened(Flow *flow, const Step *call) {
  Condition *known = &flow->known;
  int kept = 0;
  EACH (const Formula, literal, *known) {
    Formula negation = literal_negate(*literal);
    if (is_rigid(flow, literal) ||
        !effects_may_achieve(&flow->effects, flow->method, call, &negation))
      known->items[kept++] = *literal;
  }
  known->count = kept;
}

static void pass_action(Flow *flow, const Step *call) {
  const Action *action = &flow->model->actions.items[call->callee];
  learn_all(flow, &action->precondition, call->args.items);
  meet(flow, call);
  forget_threatened(flow, call);
  EACH (const Effect, effect, action->effects) {
    if (!effect_is_unconditional(effect))
      continue;
    Term buffer[MAX_ARITY];
    Formula lifted = effect_literal(effect);
    Formula literal = literal_instantiate(&lifted, call->args.items, buffer);
    if (effects_must_achieve(&flow->effects, flow->method, call, &literal))
      learn(flow, &literal, NULL);
  }
}

static void pass_task(Flow *flow, const Step *call) {
  if (meet(flow, call))
    EACH (const int, method, flow->methods[call->callee])
      if (!flow->is_pending[*method]) {
        flow->is_pending[*method] = true;
        PUSH(flow->arena, flow->pending, *method);
      }
  forget_threatened(flow, call);
}

static void walk(Flow *flow, int index) {
  const Method *method = METHOD_OR_NETWORK(flow->model, index);
  flow->method = index;
  flow->is_pending[index] = false;
  flow->known.count = 0;
  if (method->task != NONE)
    learn_all(flow, &flow->given[callee_of_task(flow->model, method->task)],
              method->task_args.items);
  learn_all(flow, &method->precondition, NULL);
  EACH (const Step, step, method->steps)
    if (step->kind == STEP_CHECK)
      learn_all(flow, &step->condition, NULL);
    else if (step->kind == STEP_CALL)
      (step->primitive ? pass_action : pass_task)(flow, step);
}

Condition *given_find(Arena *arena, const Model *model, const Word *rigid) {
  Flow flow = {.arena = arena,
               .model = model,
               .rigid = rigid,
               .interleaved = hierarchy_interleaved(arena, model),
               .effects = effects_find(arena, sorts_new(arena, model)),
               .methods = hierarchy_methods_by_task(arena, model),
               .given = NEW(arena, Condition, callee_count(model)),
               .is_called = NEW(arena, bool, callee_count(model)),
               .is_pending = NEW(arena, bool, model->methods.count + 1)};
  PUSH(arena, flow.pending, model->methods.count);
  for (int i = 0; i < flow.pending.count; i++)
    walk(&flow, flow.pending.items[i]);
  for (int action = 0; action < model->actions.count; action++) {
    Condition *given = &flow.given[action];
    int kept = 0;
    EACH (const Formula, literal, *given)
      if (!condition_has(&model->actions.items[action].precondition, NULL, literal))
        given->items[kept++] = *literal;
    given->count = kept;
  }
  return flow.given;
}

Condition *given_needs(Arena *arena, const Model *model) {
  Effects effects = effects_find(arena, sorts_new(arena, model));
  return needs_find(arena, &effects);
}
