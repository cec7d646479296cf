#include "search/prune/reservations.h"

#include "ir/formula.h"
#include "search/prune/commitments.h"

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
  bool is_inherited; // from a callee; there are no guesses about those
  int next;          // the routine's next use of this kind, or NONE
} Use;

// A list of reserved literals is NONE, or the index in `Graph.ints` of a literal and the rest.
struct Reservations {
  int predicate_count;
  Irreversible irreversible;
  Stance *guesses; // by predicate and sign, for the literals that are not irreversible
  const Commitments *commitments; // by task
  Value *callers;                 // room for the bindings of two
  VEC(Use) uses;
  int *needs, *spoils; // by operation: the first use from there on, or NONE
};

static int add_use(Arena *arena, Reservations *reservations, Use use, bool will_guess) {
  if (!irreversible_may_be(&reservations->irreversible, use.predicate, use.positive) &&
      !(will_guess && use.positive))
    return use.next;
  PUSH(arena, reservations->uses, use);
  return reservations->uses.count - 1;
}

// Puts what a call commits to in front of a list of uses.
static int add_commitments(Arena *arena, Reservations *reservations, const Op *call,
                           LiftedLiterals literals, int list) {
  EACH (const LiftedLiteral, literal, literals) {
    Use use = {literal->predicate, literal->positive, .is_inherited = true, .next = list};
    EACH (const Term, term, literal->args)
      PUSH(arena, use.args, term_instantiate(*term, call->args.items));
    list = add_use(arena, reservations, use, false);
  }
  return list;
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
                       (Use){test->predicate, test->positive, test->args, false, need}, will_guess);
    EACH (const Change, change, op->changes)
      if (!change->condition)
        spoil = add_use(arena, reservations,
                        (Use){change->predicate, !change->positive, change->args, false, spoil},
                        will_guess);
    if (op->kind == OP_CALL) {
      const Commitments *commitments = &reservations->commitments[op->callee];
      reserves |= need != NONE;
      need = add_commitments(arena, reservations, op, commitments->needs, need);
      spoil = add_commitments(arena, reservations, op, commitments->spoils, spoil);
    }
    reservations->needs[op->id] = need;
    reservations->spoils[op->id] = spoil;
  }
  return reserves;
}

Reservations *reservations_new(Engine *engine, bool will_guess) {
  Arena *arena = engine->arena;
  const Program *program = &engine->program;
  Reservations *reservations = NEW(arena, Reservations, 1);
  reservations->predicate_count = program->model->predicates.count;
  reservations->irreversible = irreversible_find(arena, program);
  reservations->guesses = NEW(arena, Stance, 2 * reservations->predicate_count);
  reservations->commitments = commitments_find(arena, program, &reservations->irreversible);
  reservations->callers = NEW(arena, Value, 2 * program->max_slots);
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
    reservations->guesses[i] = guess;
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
    Stance stance = reservations->guesses[signed_index(use->predicate, use->positive)];
    bool may_be_final =
        irreversible_may_be(&reservations->irreversible, use->predicate, use->positive);
    bool is_ground =
        (stance != STANCE_FREE || may_be_final) && terms_resolve(use->args, bindings, row);
    if (is_ground && may_be_final &&
        irreversible_is(&reservations->irreversible, &engine->state, use->predicate, use->positive,
                        row))
      stance = STANCE_DEMAND;
    else if (!use->positive || use->is_inherited)
      stance = STANCE_FREE;
    if (is_ground && stance != STANCE_FREE) {
      int fact = state_mention(&engine->state, use->predicate, row);
      bool holds = engine->state.facts.items[fact].holds == use->positive;
      ground[count++] = (GroundUse){signed_index(fact, use->positive), stance, holds};
    }
    i = use->next;
  }
  engine->meter.work += count;
  return count;
}

// The rest of a routine on a node's stack.
typedef struct {
  const Op *op;
  const Frame *frame;
  const Value *bindings;
  int height;
} Level;

// Goes on to the caller, if the routine binds variables for it. What they have become so far may
// show what the caller will need.
static bool to_caller(Engine *engine, Level *level) {
  if (!level->frame->returns || level->frame->caller == NONE ||
      level->height == TUNE_RESERVATION_CALLERS)
    return false;
  const Node *caller = engine_node(engine, level->frame->caller);
  Value *bindings =
      engine->reservations->callers + (level->height % 2 ? engine->program.max_slots : 0);
  memcpy(bindings, engine_bindings(engine, caller),
         (size_t)caller->op->routine->slot_count * sizeof *bindings);
  bool has_news = false;
  for (int i = 0; i < caller->op->args.count; i++) {
    Term term = caller->op->args.items[i];
    Value value = term_value(level->op->routine->head.items[i], level->bindings);
    if (value_is_open(term_value(term, bindings)) && !value_is_open(value)) {
      bindings[term_variable(term)] = value;
      has_news = true;
    }
  }
  *level = (Level){caller->op + 1, engine_frame(engine, caller), bindings, level->height + 1};
  return has_news;
}

int reservations_during_call(Engine *engine, const Node *node) {
  Level level = {node->op + 1, engine_frame(engine, node), engine_bindings(engine, node), 0};
  int list = level.frame->reserved;
  for (bool goes_on = true; goes_on;) {
    GroundUse needs[TUNE_RESERVATION_USES];
    int count =
        ground_uses(engine, engine->reservations->needs[level.op->id], level.bindings, needs);
    goes_on = to_caller(engine, &level); // first, as the list moves the node's bindings
    for (int i = 0; i < count; i++)
      if (needs[i].holds)
        list = ints_append(engine->arena, &engine->graph.ints, (int[]){needs[i].literal, list}, 2);
  }
  return list;
}

static bool meets_demands(Engine *engine, const Level *level) {
  GroundUse needs[TUNE_RESERVATION_USES];
  int count =
      ground_uses(engine, engine->reservations->needs[level->op->id], level->bindings, needs);
  for (int i = 0; i < count; i++)
    if (needs[i].stance == STANCE_DEMAND && !needs[i].holds)
      return false;
  return true;
}

static bool spoils_reserved(Engine *engine, const Level *level) {
  int list = level->frame->reserved;
  if (list == NONE)
    return false;
  GroundUse spoils[TUNE_RESERVATION_USES];
  int count =
      ground_uses(engine, engine->reservations->spoils[level->op->id], level->bindings, spoils);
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
  Level level = {node->op, engine_frame(engine, node), bindings, 0};
  // The initial network needs the goal, which no guess should demand at the start.
  while (level.op->routine != &engine->program.root) {
    if (!meets_demands(engine, &level) || spoils_reserved(engine, &level))
      return false;
    if (!to_caller(engine, &level))
      break;
  }
  return true;
}
