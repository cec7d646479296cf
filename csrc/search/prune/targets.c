#include "search/prune/targets.h"

typedef VEC(Target) TargetList;

// An effect, and where it stands.
typedef struct {
  const Op *op;
  const Change *change;
} Achiever;

typedef VEC(Achiever) Achievers;

// Each piece of work keeps a set of targets, so a long goal is watched only in part.
static void add_target(Engine *engine, Targets *targets, Target target) {
  Fact *fact = &engine->state.facts.items[target.fact];
  if (fact->watch != NONE || targets->all.count == TUNE_MAX_TARGETS)
    return;
  fact->watch = targets->all.count;
  if (fact->holds != target.positive)
    bitset_add(targets->unmet, fact->watch);
  PUSH(engine->arena, targets->all, target);
  PUSH(engine->arena, targets->by_literal[signed_index(fact->predicate, target.positive)],
       target.fact);
}

static void list_ground_literals(Engine *engine, const Query *query, TargetList *literals) {
  int *row = engine->joiner.row;
  EACH (const Test, test, query->tests)
    if (test->kind == TEST_ATOM && !test->rigid &&
        terms_resolve(test->args, engine->joiner.bindings, row)) {
      Target literal = {state_mention(&engine->state, test->predicate, row), test->positive};
      PUSH(engine->arena, *literals, literal);
    }
  meter_charge(&engine->meter, query->tests.count + 1);
}

static void list_achievers(Arena *arena, const Routine *routine, Achievers *achievers) {
  EACH (const Op, op, routine->ops) {
    EACH (const Change, change, op->changes)
      PUSH(arena, achievers[signed_index(change->predicate, change->positive)],
           (Achiever){op, change});
    EACH (const Branch, branch, op->branches)
      list_achievers(arena, branch->routine, achievers);
  }
}

// Lists what the achiever's routine has tested by the time that it achieves the fact, if it can.
static bool list_needs(Engine *engine, Achiever achiever, int fact, TargetList *needs) {
  const Routine *routine = achiever.op->routine;
  Value *bindings = engine->joiner.bindings;
  for (int slot = 0; slot < routine->slot_count; slot++)
    bindings[slot] = routine->initial[slot];
  for (int i = 0; i < achiever.change->args.count; i++) {
    Term term = achiever.change->args.items[i];
    int object = engine->state.facts.items[fact].args[i];
    if (term_is_variable(term) && term_variable(term) >= routine->slot_count)
      continue;
    if (!domains_admit(&engine->domains, term_value(term, bindings), object))
      return false;
    if (term_is_variable(term))
      bindings[term_variable(term)] = object;
  }
  ptrdiff_t lookback = achiever.op - routine->ops.items;
  lookback = lookback < TUNE_LANDMARK_LOOKBACK ? lookback : TUNE_LANDMARK_LOOKBACK;
  needs->count = 0;
  list_ground_literals(engine, &routine->entry, needs);
  for (const Op *op = achiever.op - lookback; op <= achiever.op; op++)
    list_ground_literals(engine, &op->query, needs);
  return true;
}

static void keep_shared(TargetList *shared, const TargetList *others) {
  int kept = 0;
  EACH (const Target, literal, *shared) {
    bool found = false;
    EACH (const Target, other, *others)
      found |= other->fact == literal->fact && other->positive == literal->positive;
    if (found)
      shared->items[kept++] = *literal;
  }
  shared->count = kept;
}

// What all achievers of an unmet target need is a landmark.
static void add_landmarks(Engine *engine, Targets *targets) {
  const Program *program = &engine->program;
  Achievers *achievers = NEW(engine->arena, Achievers, 2 * program->model->predicates.count);
  list_achievers(engine->arena, &program->root, achievers);
  for (int task = 0; task < program->model->tasks.count; task++)
    EACH (const int, method, program->procedures[task].cheapest_first)
      list_achievers(engine->arena, &program->routines[*method], achievers);
  TargetList shared = {0};
  TargetList needs = {0};
  for (int i = 0; i < targets->all.count && targets->all.count < TUNE_MAX_LANDMARKS; i++) {
    if (!bitset_has(targets->unmet, i))
      continue;
    Target target = targets->all.items[i];
    int predicate = engine->state.facts.items[target.fact].predicate;
    bool first = true;
    shared.count = 0;
    EACH (const Achiever, achiever, achievers[signed_index(predicate, target.positive)]) {
      if (!list_needs(engine, *achiever, target.fact, first ? &shared : &needs))
        continue;
      if (!first)
        keep_shared(&shared, &needs);
      first = false;
      if (shared.count == 0)
        break;
    }
    EACH (const Target, landmark, shared)
      if (engine->state.facts.items[landmark->fact].holds != landmark->positive)
        add_target(engine, targets, *landmark);
  }
}

Targets targets_find(Engine *engine, bool with_landmarks) {
  const Program *program = &engine->program;
  Targets targets = {.by_literal = NEW(engine->arena, Ints, 2 * program->model->predicates.count),
                     .unmet = bitset_new(engine->arena, TUNE_MAX_TARGETS)};
  engine->state.watched = targets.unmet;
  TargetList goal = {0};
  list_ground_literals(engine, program_goal(program), &goal);
  EACH (const Target, literal, goal)
    add_target(engine, &targets, *literal);
  targets.goal_count = targets.all.count;
  if (with_landmarks)
    add_landmarks(engine, &targets);
  return targets;
}
