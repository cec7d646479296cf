#include "hoist.h"

#include "fold.h"
#include "trace.h"

enum { NEVER = INT_MAX };

typedef struct {
  Pullup *pullup;
  bool **open; // by task and parameter: some call may leave it open
  // Of the method under way:
  int index;
  Method *method;
  Ints bound_at;         // by variable: the first place where it has a value
  VEC(Condition) checks; // by place: new ones
} Hoist;

// Search applies such a literal to the set of values that a variable may take, and binds nothing.
static bool only_narrows(const Pullup *pullup, const Formula *literal) {
  return literal->args.count == 1 && pullup_is_rigid(pullup, literal);
}

static void bind_terms(Hoist *hoist, const Terms *terms, int place) {
  EACH (const Term, term, *terms)
    if (term_is_variable(*term) && hoist->bound_at.items[term_variable(*term)] > place)
      hoist->bound_at.items[term_variable(*term)] = place;
}

static void bind_condition(Hoist *hoist, const Condition *condition, int place) {
  EACH (const Formula, formula, *condition)
    if (formula_is_literal(formula) && !only_narrows(hoist->pullup, formula))
      bind_terms(hoist, &formula->args, place);
}

static void enter_method(Hoist *hoist, int index) {
  Method *method = METHOD_OR_NETWORK(hoist->pullup->model, index);
  hoist->index = index;
  hoist->method = method;
  hoist->bound_at.count = 0;
  for (int variable = 0; variable < method->variables.count; variable++)
    PUSH(hoist->pullup->scratch, hoist->bound_at, NEVER);
  for (int i = 0; i < method->task_args.count; i++)
    if (!hoist->open[method->task][i])
      bind_terms(hoist, &(Terms){&method->task_args.items[i], 1, 1}, 0);
  bind_condition(hoist, &method->precondition, 0);
  for (int i = 0; i < method->steps.count; i++) {
    bind_condition(hoist, &method->steps.items[i].condition, i);
    bind_terms(hoist, &method->steps.items[i].args, i + 1);
  }
}

static int bound_at(const Hoist *hoist, Term term) {
  return term_is_variable(term) ? hoist->bound_at.items[term_variable(term)] : 0;
}

// Notes the arguments that a call leaves open, and returns whether any is news.
static bool open_parameters(Hoist *hoist, const Step *call, int place) {
  bool news = false;
  for (int i = 0; i < call->args.count; i++)
    if (bound_at(hoist, call->args.items[i]) > place && !hoist->open[call->callee][i])
      news = hoist->open[call->callee][i] = true;
  return news;
}

static void find_open_parameters(Hoist *hoist) {
  const Model *model = hoist->pullup->model;
  Arena *scratch = hoist->pullup->scratch;
  hoist->open = NEW(scratch, bool *, model->tasks.count);
  for (int task = 0; task < model->tasks.count; task++)
    hoist->open[task] = NEW(scratch, bool, model->tasks.items[task].parameters.count);
  const Ints *methods = hierarchy_methods_by_task(scratch, model);
  Ints pending = {0};
  for (int index = 0; index <= model->methods.count; index++)
    PUSH(scratch, pending, index);
  while (pending.count > 0) {
    enter_method(hoist, pending.items[--pending.count]);
    for (int place = 0; place < hoist->method->steps.count; place++) {
      const Step *step = &hoist->method->steps.items[place];
      if (step_calls_task(step) && open_parameters(hoist, step, place))
        ints_append(scratch, &pending, methods[step->callee].items, methods[step->callee].count);
    }
  }
}

// The first place with the same state.
static int after_last_call(const Method *method, int place) {
  for (int i = place; i > 0 && i > place - STEP_HORIZON; i--)
    if (method->steps.items[i - 1].kind == STEP_CALL)
      return i;
  return place > STEP_HORIZON ? place : 0;
}

// Where to test a literal that is needed at `place`, and must hold from `since` on. An atom may
// bind variables early if it ties them to an object, the task's arguments or an earlier step. Not
// so in the initial network, where search would have to go back over whole tasks to try another
// value.
static int choose_place(const Hoist *hoist, const Formula *literal, int since, int place) {
  if (only_narrows(hoist->pullup, literal) || (literal->kind == FORMULA_EQUAL && literal->positive))
    return since;
  int ready = since; // all its variables are bound
  bool tied = false;
  EACH (const Term, term, literal->args) {
    int bound = bound_at(hoist, *term);
    ready = bound > ready ? bound : ready;
    tied |= bound <= place || terms_find(&hoist->method->task_args, *term) != NONE;
  }
  if (!literal->positive)
    return ready;
  if (tied && hoist->method->task != NONE)
    return since;
  return ready < place ? ready : place;
}

static Condition *condition_at(Hoist *hoist, int place) {
  if (place == 0)
    return &hoist->method->precondition;
  Step *step = &hoist->method->steps.items[place];
  return step->kind == STEP_CHECK ? &step->condition : &hoist->checks.items[place];
}

// Returns false if the literal cannot hold where it is needed.
static bool hoist_literal(Hoist *hoist, const Formula *literal, int needed_at) {
  Pullup *pullup = hoist->pullup;
  CallSite site = {hoist->index, needed_at};
  Origin origin = pullup_trace(pullup, site, literal);
  if (origin.refuted)
    return false;
  bool interleaved = bitset_has(pullup->interleaved, hoist->index);
  if (interleaved && !pullup_is_rigid(pullup, literal))
    return true;
  int place = choose_place(hoist, literal, origin.since, needed_at);
  if (place > needed_at)
    return true;
  place = after_last_call(hoist->method, place);
  bool gains = place == 0 || (!interleaved && place < after_last_call(hoist->method, needed_at));
  if (!gains || pullup_is_known(pullup, site, literal))
    return true;

  Condition *condition = condition_at(hoist, place);
  if (condition->count < CONDITION_HORIZON && !condition_has(condition, NULL, literal)) {
    PUSH(&pullup->model->arena, *condition, literal_copy(&pullup->model->arena, literal));
    pullup->counters[PULLED]++;
    if (!only_narrows(pullup, literal))
      bind_terms(hoist, &literal->args, place);
  }
  return true;
}

static bool hoist_step(Hoist *hoist, int place) {
  const Term *args = NULL;
  Condition needs = *needs_of_step(hoist->pullup->model, hoist->pullup->needs,
                                   &hoist->method->steps.items[place], &args);
  Term buffer[MAX_ARITY];
  for (int positive = 1; positive >= 0; positive--) // these may bind what the others need
    EACH (const Formula, need, needs)
      if (formula_is_literal(need) && need->positive == positive) {
        Formula literal = literal_instantiate(need, args, buffer);
        if (!hoist_literal(hoist, &literal, place))
          return false;
      }
  return true;
}

static void insert_checks(Hoist *hoist) {
  Method *method = hoist->method;
  int added = 0;
  EACH (const Condition, check, hoist->checks)
    added += check->count > 0;
  RESERVE(&hoist->pullup->model->arena, method->steps, added);
  method->steps.count += added;
  for (int place = hoist->checks.count - 1; added > 0; place--) {
    method->steps.items[place + added] = method->steps.items[place];
    if (hoist->checks.items[place].count > 0)
      method->steps.items[place + --added] =
          (Step){.kind = STEP_CHECK, .condition = hoist->checks.items[place]};
  }
}

// Returns false if the method is impossible.
static bool hoist_method(Hoist *hoist, int index) {
  enter_method(hoist, index);
  hoist->checks.count = 0;
  for (int place = 0; place < hoist->method->steps.count; place++) {
    PUSH(hoist->pullup->scratch, hoist->checks, (Condition){0});
    if (!hoist_step(hoist, place))
      return false;
  }
  insert_checks(hoist);
  return true;
}

bool pullup_hoist(Pullup *pullup) {
  long before = pullup->counters[PULLED];
  bool refuted = false;
  Hoist hoist = {.pullup = pullup};
  find_open_parameters(&hoist);
  for (int index = 0; index <= pullup->model->methods.count; index++)
    if (!hoist_method(&hoist, index)) {
      pullup_falsify(pullup, &hoist.method->precondition);
      refuted = true;
    }
  return refuted || pullup->counters[PULLED] > before;
}
