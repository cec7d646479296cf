#include "search/prune/reservations.h"

// How the literals of one predicate and sign are treated when a later step needs them.
typedef enum {
  STANCE_FREE,
  STANCE_KEEP,   // one that is true must stay so
  STANCE_DEMAND, // it must be true already, and stay so
} Stance;

// A literal that an operation needs, or that it falsifies.
typedef struct {
  int predicate;
  bool positive;
  Terms args;
  int next; // the routine's next use of this kind, or NONE
} Use;

// A list of reserved literals is NONE, or the index in `Graph.ints` of a literal and the rest.
struct Reservations {
  int predicate_count;
  bool *restorable; // by predicate and sign: some action can make such a literal true
  Stance *stances;  // likewise
  VEC(Use) uses;
  int *needs, *spoils; // by operation: the first use from there on, or NONE
};

static int add_use(Arena *arena, Reservations *reservations, Use use, bool will_guess) {
  if (reservations->restorable[signed_index(use.predicate, use.positive)] &&
      !(will_guess && use.positive))
    return use.next;
  PUSH(arena, reservations->uses, use);
  return reservations->uses.count - 1;
}

// Tells whether anything is needed after a call.
static bool list_uses(Arena *arena, Reservations *reservations, const Routine *routine,
                      bool will_guess) {
  int need = NONE;
  int spoil = NONE;
  bool reserves = false;
  for (int i = routine->ops.count - 1; i >= 0; i--) {
    const Op *op = &routine->ops.items[i];
    EACH (const Test, test, op->query.tests)
      if (test->kind == TEST_ATOM && !test->rigid)
        need = add_use(arena, reservations,
                       (Use){test->predicate, test->positive, test->args, need}, will_guess);
    EACH (const Change, change, op->changes)
      if (!change->condition)
        spoil =
            add_use(arena, reservations,
                    (Use){change->predicate, !change->positive, change->args, spoil}, will_guess);
    reservations->needs[op->id] = need;
    reservations->spoils[op->id] = spoil;
    reserves |= op->kind == OP_CALL && need != NONE;
  }
  return reserves;
}

Reservations *reservations_new(Engine *engine, bool will_guess) {
  Arena *arena = engine->arena;
  const Program *program = &engine->program;
  Reservations *reservations = NEW(arena, Reservations, 1);
  reservations->predicate_count = program->model->predicates.count;
  reservations->restorable = NEW(arena, bool, 2 * reservations->predicate_count);
  reservations->stances = NEW(arena, Stance, 2 * reservations->predicate_count);
  EACH (const Action, action, program->model->actions)
    EACH (const Effect, effect, action->effects)
      reservations->restorable[signed_index(effect->predicate, effect->positive)] = true;
  reservations_guess(reservations, NULL);
  reservations->needs = NEW(arena, int, program->op_count);
  reservations->spoils = NEW(arena, int, program->op_count);
  bool reserves = false;
  EACH (Routine *const, routine, program->all)
    reserves |= list_uses(arena, reservations, *routine, will_guess);
  return reserves ? reservations : NULL;
}

void reservations_guess(Reservations *reservations, Random *random) {
  for (int i = 0; i < 2 * reservations->predicate_count; i++) {
    Stance guess = !random                                          ? STANCE_FREE
                   : random_below(random, 5) < TUNE_DEMANDED_FIFTHS ? STANCE_DEMAND
                                                                    : STANCE_KEEP;
    reservations->stances[i] = reservations->restorable[i] ? guess : STANCE_DEMAND;
  }
}

typedef struct {
  int literal; // a fact and a sign
  Stance stance;
  bool holds;
} GroundUse;

// Lists the uses from `first` on that are ground and not free. Returns how many there are.
// Only so many are looked at, so that a long routine does not slow every step.
static int ground_uses(Engine *engine, int first, const Value *bindings, GroundUse *ground) {
  const Reservations *reservations = engine->reservations;
  int count = 0;
  int row[MAX_ARITY];
  for (int i = first, looked = 0; i != NONE && looked < TUNE_RESERVATION_USES; looked++) {
    const Use *use = &reservations->uses.items[i];
    Stance stance = reservations->stances[signed_index(use->predicate, use->positive)];
    if (stance != STANCE_FREE && terms_resolve(use->args, bindings, row)) {
      int fact = state_mention(&engine->state, use->predicate, row);
      bool holds = engine->state.facts.items[fact].holds == use->positive;
      ground[count++] = (GroundUse){signed_index(fact, use->positive), stance, holds};
    }
    i = use->next;
  }
  engine->meter.work += count;
  return count;
}

int reservations_during_call(Engine *engine, const Node *node) {
  GroundUse needs[TUNE_RESERVATION_USES];
  int count = ground_uses(engine, engine->reservations->needs[node->op->id],
                          engine_bindings(engine, node), needs);
  int list = engine_frame(engine, node)->reserved;
  for (int i = 0; i < count; i++)
    if (needs[i].holds)
      list = ints_append(engine->arena, &engine->graph.ints, (int[]){needs[i].literal, list}, 2);
  return list;
}

static bool meets_demands(Engine *engine, const Node *node, const Value *bindings) {
  GroundUse needs[TUNE_RESERVATION_USES];
  int count = ground_uses(engine, engine->reservations->needs[node->op->id], bindings, needs);
  for (int i = 0; i < count; i++)
    if (needs[i].stance == STANCE_DEMAND && !needs[i].holds)
      return false;
  return true;
}

static bool spoils_reserved(Engine *engine, const Node *node, const Value *bindings) {
  int list = engine_frame(engine, node)->reserved;
  if (list == NONE)
    return false;
  GroundUse spoils[TUNE_RESERVATION_USES];
  int count = ground_uses(engine, engine->reservations->spoils[node->op->id], bindings, spoils);
  const int *ints = engine->graph.ints.items;
  for (int walked = 0; count > 0 && list != NONE && walked < TUNE_RESERVATION_WALK; walked++) {
    for (int i = 0; i < count; i++)
      if (ints[list] == spoils[i].literal)
        return true;
    list = ints[list + 1];
    engine->meter.work++;
  }
  return false;
}

bool reservations_admit(Engine *engine, const Node *node, const Value *bindings) {
  // The initial network needs the goal, which no guess should demand at the start.
  return node->op->routine == &engine->program.root ||
         (meets_demands(engine, node, bindings) && !spoils_reserved(engine, node, bindings));
}
