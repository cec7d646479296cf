#include "search/prune/irreversible.h"

#include "ir/formula.h"
#include "search/tuning.h"

typedef struct {
  Arena *arena;
  const Program *program;
  Irreversible result;
  // The literals that nothing makes true have a bit each, as long as the bits last.
  Word *bits;      // by predicate and sign
  Word *may_spoil; // by task
} Finder;

static void assign_bits(Finder *finder) {
  const Model *model = finder->program->model;
  bool *achieved = NEW(finder->arena, bool, 2 * model->predicates.count);
  EACH (const Action, action, model->actions)
    EACH (const Effect, effect, action->effects)
      achieved[signed_index(effect->predicate, effect->positive)] = true;
  for (int i = 0, used = 0; i < 2 * model->predicates.count && used < WORD_BITS; i++)
    if (!achieved[i] && achieved[i ^ 1])
      finder->bits[i] = bitset_mask(used++);
}

static Word may_spoil(const Finder *finder, const Op *op) {
  Word spoilt = op->kind == OP_CALL   ? finder->may_spoil[op->callee]
                : op->kind == OP_FORK ? ~(Word)0
                                      : 0;
  EACH (const Change, change, op->changes)
    spoilt |= finder->bits[signed_index(change->predicate, !change->positive)];
  return spoilt;
}

// A task on a cycle that has not had its turn may spoil anything.
static void sum_up_tasks(Finder *finder) {
  const Program *program = finder->program;
  EACH (const int, task, program->bottom_up)
    finder->may_spoil[*task] = ~(Word)0;
  EACH (const int, task, program->bottom_up) {
    Word spoilt = 0;
    EACH (const int, method, program->procedures[*task].cheapest_first)
      EACH (const Op, op, program->routines[*method].ops)
        spoilt |= may_spoil(finder, op);
    finder->may_spoil[*task] = spoilt;
  }
}

static void add_gates(Finder *finder, const Query *query, Word spoilt, const Change *change,
                      LiftedLiterals *gates) {
  EACH (const Test, test, query->tests) {
    if (test->kind != TEST_ATOM ||
        !(finder->bits[signed_index(test->predicate, test->positive)] & ~spoilt))
      continue;
    LiftedLiteral gate = {test->predicate, test->positive, {0}};
    EACH (const Term, term, test->args) {
      int place = terms_find(&change->args, *term);
      if (place != NONE || !term_is_variable(*term))
        PUSH(finder->arena, gate.args, term_is_variable(*term) ? term_of_variable(place) : *term);
    }
    if (gate.args.count == test->args.count)
      PUSH(finder->arena, *gates, gate);
  }
}

// An earlier test of the routine still holds if nothing between may spoil it.
static void add_effect(Finder *finder, const Op *op, const Change *change) {
  int kind = signed_index(change->predicate, change->positive);
  if (finder->result.is_free[kind])
    return;
  LiftedLiterals gates = {0};
  add_gates(finder, &op->query, 0, change, &gates);
  Word spoilt = finder->program->forks ? ~(Word)0 : 0;
  const Routine *routine = op->routine;
  for (const Op *earlier = op; earlier > routine->ops.items && ~spoilt;) {
    earlier--;
    spoilt |= op - earlier > TUNE_GATE_LOOKBACK ? ~(Word)0 : may_spoil(finder, earlier);
    add_gates(finder, &earlier->query, spoilt, change, &gates);
  }
  add_gates(finder, &routine->entry, spoilt, change, &gates);
  PUSH(finder->arena, finder->result.effects[kind], (GatedEffect){change->args, gates});
  finder->result.is_free[kind] =
      gates.count == 0 || finder->result.effects[kind].count > TUNE_GATED_EFFECTS;
}

Irreversible irreversible_find(Arena *arena, const Program *program) {
  int kinds = 2 * program->model->predicates.count;
  Finder finder = {arena,
                   program,
                   {NEW(arena, bool, kinds), NEW(arena, GatedEffects, kinds)},
                   NEW(arena, Word, kinds),
                   NEW(arena, Word, program->model->tasks.count)};
  assign_bits(&finder);
  sum_up_tasks(&finder);
  EACH (Routine *const, routine, program->all)
    EACH (const Op, op, (*routine)->ops)
      EACH (const Change, change, op->changes)
        add_effect(&finder, op, change);
  return finder.result;
}

static bool is_shut(const GatedEffect *effect, const State *state, const int *args) {
  for (int i = 0; i < effect->args.count; i++)
    if (!term_is_variable(effect->args.items[i]) && effect->args.items[i] != args[i])
      return true;
  int row[MAX_ARITY];
  EACH (const LiftedLiteral, gate, effect->gates) {
    for (int i = 0; i < gate->args.count; i++)
      row[i] = term_value(gate->args.items[i], args);
    if (state_holds(state, gate->predicate, row) != gate->positive)
      return true;
  }
  return false;
}

bool irreversible_is(const Irreversible *irreversible, const State *state, int predicate,
                     bool positive, const int *args) {
  EACH (const GatedEffect, effect, irreversible->effects[signed_index(predicate, positive)])
    if (!is_shut(effect, state, args))
      return false;
  return irreversible_may_be(irreversible, predicate, positive);
}
