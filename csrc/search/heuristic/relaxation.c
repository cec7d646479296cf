#include "search/heuristic/relaxation.h"

#include <string.h>

#include "search/expand/actions.h"

// The piece whose rules are being made, and the part of the program that is being matched.
typedef struct {
  Relaxation *relaxation;
  int piece;
  const Query *query;
  Op *op;      // whose query it is; NULL for a routine's entry
  Op *next;    // where a match goes on
  int applied; // the proposition that an action was applied
  const Change *change;
} Site;

static int add_proposition(Relaxation *relaxation) {
  PUSH(relaxation->engine->arena, relaxation->readers, (Ints){0});
  return relaxation->readers.count - 1;
}

static int add_piece(Relaxation *relaxation, int key_size) {
  Engine *engine = relaxation->engine;
  meter_charge(&engine->meter, 6);
  int id = interner_add_ints(engine->arena, &relaxation->keys, engine->key, key_size);
  if (id == relaxation->pieces.count) {
    int started = add_proposition(relaxation);
    add_proposition(relaxation);
    PUSH(engine->arena, relaxation->pieces, started);
  }
  return relaxation->pieces.items[id];
}

int relaxation_piece(Relaxation *relaxation, const Op *op, const Value *bindings) {
  return add_piece(relaxation, op_spell_rest(op, bindings, relaxation->engine->key));
}

static int literal_proposition(Relaxation *relaxation, int predicate, const int *args,
                               bool positive) {
  Engine *engine = relaxation->engine;
  int fact = state_mention(&engine->state, predicate, args);
  Ints *known = &relaxation->literal_propositions;
  while (known->count <= 2 * fact + 1)
    PUSH(engine->arena, *known, NONE);
  int *proposition = &known->items[signed_index(fact, positive)];
  if (*proposition == NONE) {
    *proposition = add_proposition(relaxation);
    PUSH(engine->arena, relaxation->literals, (RelaxedLiteral){*proposition, fact, positive});
  }
  return *proposition;
}

// Adds a rule whose premises are `premise`, unless it is NONE, and the body in hand.
static void add_rule(Relaxation *relaxation, int head, int premise, bool is_step) {
  Arena *arena = relaxation->engine->arena;
  Rule rule = {.head = head, .is_step = is_step};
  rule.first =
      ints_append(arena, &relaxation->premises, relaxation->body.items, relaxation->body.count);
  if (premise != NONE)
    PUSH(arena, relaxation->premises, premise);
  rule.count = relaxation->premises.count - rule.first;
  for (int i = rule.first; i < relaxation->premises.count; i++)
    PUSH(arena, relaxation->readers.items[relaxation->premises.items[i]], relaxation->rules.count);
  if (rule.count == 0)
    PUSH(arena, relaxation->axioms, relaxation->rules.count);
  PUSH(arena, relaxation->rules, rule);
  meter_charge(&relaxation->engine->meter, 4 + 2 * rule.count);
}

static void extend_body(Relaxation *relaxation, const Query *query) {
  int *row = relaxation->joiner.row;
  EACH (const Test, test, query->tests)
    if (test->kind == TEST_ATOM && !test->rigid &&
        terms_resolve(test->args, relaxation->joiner.bindings, row)) {
      int literal = literal_proposition(relaxation, test->predicate, row, test->positive);
      PUSH(relaxation->engine->arena, relaxation->body, literal);
    }
}

// Whatever starts and finishes `to` does so for `from`, given the body in hand.
static void link_pieces(Relaxation *relaxation, int from, int to, bool is_step) {
  add_rule(relaxation, to + STARTED, from + STARTED, false);
  add_rule(relaxation, from + FINISHED, to + FINISHED, is_step);
}

static void add_effect(void *context) {
  const Site *site = context;
  Relaxation *relaxation = site->relaxation;
  const Change *change = site->change;
  int *row = relaxation->joiner.row;
  relaxation->body.count = 0;
  if (change->condition)
    extend_body(relaxation, change->condition);
  terms_resolve(change->args, relaxation->joiner.bindings, row);
  if (change->positive) {
    int fact = state_mention(&relaxation->state, change->predicate, row);
    if (!relaxation->state.facts.items[fact].holds) {
      state_flip(&relaxation->state, fact);
      relaxation->found_facts = true;
    }
  }
  add_rule(relaxation, literal_proposition(relaxation, change->predicate, row, change->positive),
           site->applied, false);
}

static void add_match(void *context) {
  Site *site = context;
  Relaxation *relaxation = site->relaxation;
  double cost =
      site->op ? actions_least_cost(relaxation->engine, site->op, relaxation->joiner.bindings) : 0;
  if (isnan(cost))
    return;
  relaxation->body.count = 0;
  extend_body(relaxation, site->query);
  int next = relaxation_piece(relaxation, site->next, relaxation->joiner.bindings);
  link_pieces(relaxation, site->piece, next, !site->op || site->op->kind == OP_ACTION);
  LAST(relaxation->rules).cost = cost;
  if (!site->op || site->op->changes.count == 0)
    return;
  site->applied = add_proposition(relaxation);
  add_rule(relaxation, site->applied, site->piece + STARTED, true);
  EACH (const Change, change, site->op->changes) {
    site->change = change;
    if (change->condition)
      join_each(&relaxation->joiner, change->condition, add_effect, site);
    else
      add_effect(site);
  }
}

static void explore_call(Relaxation *relaxation, int piece, int task, const Value *args) {
  const Program *program = &relaxation->engine->program;
  Joiner *joiner = &relaxation->joiner;
  EACH (const int, method, program->procedures[task].cheapest_first) {
    Routine *routine = &program->routines[*method];
    Site site = {relaxation, piece, &routine->entry, .next = routine->ops.items};
    if (routine_bind_head(routine, joiner->domains, args, joiner->bindings))
      join_each(joiner, &routine->entry, add_match, &site);
  }
}

static void explore_fork(Relaxation *relaxation, int piece, const Op *op) {
  const Value *bindings = relaxation->joiner.bindings;
  EACH (const Branch, branch, op->branches)
    add_rule(relaxation,
             relaxation_piece(relaxation, branch->routine->ops.items, bindings) + STARTED,
             piece + STARTED, false);
  EACH (const Branch, branch, op->branches) {
    int finished = relaxation_piece(relaxation, branch->routine->ops.items, bindings) + FINISHED;
    PUSH(relaxation->engine->arena, relaxation->body, finished);
  }
  link_pieces(relaxation, piece, relaxation_piece(relaxation, op + 1, bindings), false);
}

static void explore_rest(Relaxation *relaxation, int piece, const int *key) {
  Engine *engine = relaxation->engine;
  Value *bindings = relaxation->joiner.bindings;
  Op *op = program_read_rest(&engine->program, key, bindings);
  relaxation->body.count = 0;
  if (op->kind == OP_RETURN) {
    add_rule(relaxation, piece + FINISHED, NONE, false);
  } else if (op->kind == OP_CALL) {
    int call = add_piece(relaxation, op_spell_call(op, bindings, engine->key));
    add_rule(relaxation, call + STARTED, piece + STARTED, false);
    PUSH(engine->arena, relaxation->body, call + FINISHED);
    link_pieces(relaxation, piece, relaxation_piece(relaxation, op + 1, bindings), false);
  } else if (op->kind == OP_FORK) {
    explore_fork(relaxation, piece, op);
  } else {
    Site site = {relaxation, piece, &op->query, op, .next = op + 1};
    join_each(&relaxation->joiner, &op->query, add_match, &site);
  }
}

static void explore_next(Relaxation *relaxation) {
  int id = relaxation->explored++;
  int piece = relaxation->pieces.items[id];
  const int *key = interner_key(&relaxation->keys, id);
  if (key[0] >= 0) {
    explore_rest(relaxation, piece, key);
    return;
  }
  Value args[MAX_ARITY];
  memcpy(args, key + 1, interner_key_size(&relaxation->keys, id) - sizeof *key);
  explore_call(relaxation, piece, ~key[0], args);
}

// New facts give old pieces new matches, so all start again.
static void throw_rules_away(Relaxation *relaxation) {
  relaxation->explored = relaxation->rules.count = relaxation->premises.count = 0;
  relaxation->axioms.count = 0;
  relaxation->generation++;
  relaxation->found_facts = false;
  EACH (Ints, readers, relaxation->readers)
    readers->count = 0;
}

bool relaxation_build(Relaxation *relaxation, int64_t until) {
  while (relaxation->explored < relaxation->pieces.count || relaxation->found_facts) {
    if (relaxation->engine->meter.work >= until)
      return false;
    if (relaxation->explored == relaxation->pieces.count)
      throw_rules_away(relaxation);
    explore_next(relaxation);
  }
  return true;
}

Relaxation *relaxation_new(Engine *engine) {
  const Program *program = &engine->program;
  Relaxation *relaxation = NEW(engine->arena, Relaxation, 1);
  relaxation->engine = engine;
  state_init(&relaxation->state, engine->arena, program->model, program->rigid);
  relaxation->joiner = engine->joiner;
  relaxation->joiner.state = &relaxation->state;
  relaxation->joiner.bindings = NEW(engine->arena, Value, program->max_slots);
  relaxation->joiner.relaxed = true;
  relaxation_piece(relaxation, program->root.ops.items, program->root.initial);
  return relaxation;
}
