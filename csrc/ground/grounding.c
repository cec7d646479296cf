#include "ground/grounding.h"

#include "ground/operators.h"

Grounding *grounding_new(Engine *engine, int64_t max_work, int max_numbers) {
  Grounding *grounding = NEW(engine->arena, Grounding, 1);
  grounding->engine = engine;
  grounding->work_left = max_work;
  grounding->max_numbers = max_numbers;
  RESERVE(engine->arena, grounding->numbers, 1);
  state_init(&grounding->state, engine->arena, engine->model, engine->program.rigid);
  grounding->joiner = (Joiner){.state = &grounding->state,
                               .domains = &engine->domains,
                               .meter = &engine->meter,
                               .relaxed = true};
  int slots = operators_start(grounding);
  slots = slots > engine->program.max_slots ? slots : engine->program.max_slots;
  grounding->joiner.bindings = NEW(engine->arena, Value, slots);
  grounding->joiner.trail = NEW(engine->arena, int, 2 * slots);
  return grounding;
}

GroundingStatus grounding_advance(Grounding *grounding, int64_t until) {
  const Meter *meter = &grounding->engine->meter;
  while (grounding->status == GROUNDING_UNDER_WAY && meter->work < until) {
    int64_t before = meter->work;
    if (!operators_step(grounding))
      grounding->status = GROUNDING_READY;
    else if (grounding_is_full(grounding))
      grounding->status = GROUNDING_OUTGROWN;
    grounding->work_left -= meter->work - before;
  }
  return grounding->status;
}

int grounding_add_literal(Grounding *grounding, int predicate, const int *args, bool positive) {
  Engine *engine = grounding->engine;
  int fact = state_mention(&engine->state, predicate, args);
  while (grounding->literal_of.count <= signed_index(fact, true))
    PUSH(engine->arena, grounding->literal_of, NONE);
  int *literal = &grounding->literal_of.items[signed_index(fact, positive)];
  if (*literal == NONE) {
    *literal = grounding->literals.count;
    PUSH(engine->arena, grounding->literals, (Literal){fact, positive});
    engine->meter.work += 6;
  }
  engine->meter.work++;
  return *literal;
}

static void add_condition(Grounding *grounding, const Test *atom, bool positive) {
  int *row = grounding->joiner.row;
  if (!terms_resolve(atom->args, grounding->joiner.bindings, row))
    return;
  int literal = grounding_add_literal(grounding, atom->predicate, row, positive);
  PUSH(grounding->engine->arena, grounding->numbers, literal);
}

typedef struct {
  Grounding *grounding;
  const Test *atom;
} Counterexample;

static void rule_out(void *context) {
  const Counterexample *example = context;
  if (!grounding_is_full(example->grounding))
    add_condition(example->grounding, example->atom, !example->atom->positive);
}

// A universal says that a query has no match. If only one of the query's tests depends on the
// state, that must fail wherever the others pass.
static void add_universal(Grounding *grounding, Query query) {
  Counterexample example = {grounding, NULL};
  EACH (const Test, test, query.tests) {
    if (test->rigid)
      continue;
    if (example.atom || test->kind != TEST_ATOM)
      return;
    example.atom = test;
  }
  if (!example.atom)
    return;
  int slots[MAX_ARITY];
  query.grounded = (Ints){.items = slots};
  EACH (const Term, term, example.atom->args)
    if (term_is_variable(*term))
      slots[query.grounded.count++] = term_variable(*term);
  join_each(&grounding->joiner, &query, rule_out, &example);
}

static bool is_bound(const Grounding *grounding, const Test *test) {
  EACH (const Term, term, test->args)
    if (value_is_open(term_value(*term, grounding->joiner.bindings)))
      return false;
  return true;
}

Span grounding_add_conditions(Grounding *grounding, const Query *query) {
  int first = grounding->numbers.count;
  EACH (const Test, test, query->tests)
    if (test->kind == TEST_ATOM && !test->rigid)
      add_condition(grounding, test, test->positive);
    else if (!test->rigid && !test->positive && is_bound(grounding, test))
      EACH (const Query, alternative, test->alternatives)
        add_universal(grounding, *alternative);
  return (Span){first, grounding->numbers.count - first};
}
