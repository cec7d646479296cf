#include "search/prune/reach.h"

#include <string.h>

// A piece of work is a call, or the rest of a routine from one operation on, with its values.
// Its set holds what its own action may achieve, and the sets of the pieces that it leads to.
struct Reach {
  Engine *engine;
  const Targets *targets;
  int words;
  Interner pieces; // (operation's id, live values) or (~task, arguments)
  VEC(Word) sets;  // by piece
  Word *everything;
  Ints edges;    // pairs of a piece under exploration and one that it leads to
  Joiner joiner; // with bindings of its own
};

Reach *reach_new(Engine *engine, const Targets *targets) {
  Reach *reach = NEW(engine->arena, Reach, 1);
  *reach = (Reach){.engine = engine, .targets = targets, .joiner = engine->joiner};
  reach->words = bitset_words(targets->all.count);
  reach->everything = bitset_new(engine->arena, targets->all.count);
  memset(reach->everything, ~0, (size_t)reach->words * sizeof(Word));
  reach->joiner.bindings = NEW(engine->arena, Value, engine->program.max_slots);
  return reach;
}

static Word *set_of(const Reach *reach, int piece) {
  return reach->sets.items + (size_t)piece * (size_t)reach->words;
}

static int add_piece(Reach *reach, int key_size) {
  meter_charge(&reach->engine->meter, 4);
  return interner_add_ints(reach->engine->arena, &reach->pieces, reach->engine->key, key_size);
}

static int piece_of_rest(Reach *reach, const Op *op, const Value *bindings) {
  return add_piece(reach, op_spell_rest(op, bindings, reach->engine->key));
}

static void add_edge(Reach *reach, int from, int to) {
  ints_append(reach->engine->arena, &reach->edges, (int[]){from, to}, 2);
}

// Whether the rigid literals of a query that are ground by now all hold.
static bool may_match(Joiner *joiner, Query *query) {
  EACH (Test, test, query->tests)
    if (test->rigid && test->kind != TEST_ANY &&
        terms_resolve(test->args, joiner->bindings, joiner->row) && !join_test(joiner, test))
      return false;
  return !query->impossible;
}

static void explore_call(Reach *reach, int piece, int task, const Value *args) {
  const Program *program = &reach->engine->program;
  Joiner *joiner = &reach->joiner;
  EACH (const int, method, program->procedures[task].cheapest_first) {
    Routine *routine = &program->routines[*method];
    if (routine_bind_head(routine, joiner->domains, args, joiner->bindings) &&
        may_match(joiner, &routine->entry))
      add_edge(reach, piece, piece_of_rest(reach, routine->ops.items, joiner->bindings));
  }
}

static void note_change(Reach *reach, Word *set, const Routine *routine, const Change *change) {
  Joiner *joiner = &reach->joiner;
  const Ints *candidates =
      &reach->targets->by_literal[signed_index(change->predicate, change->positive)];
  if (candidates->count == 0)
    return;
  for (int i = 0; change->condition && i < change->condition->locals.count; i++) {
    int slot = change->condition->first_local + i;
    joiner->bindings[slot] = routine->initial[slot];
  }
  if (terms_resolve(change->args, joiner->bindings, joiner->row)) {
    int fact = state_find(joiner->state, change->predicate, joiner->row);
    int target = fact == NONE ? NONE : joiner->state->facts.items[fact].watch;
    if (target != NONE && reach->targets->all.items[target].positive == change->positive)
      bitset_add(set, target);
    return;
  }
  meter_charge(joiner->meter, candidates->count / 4);
  EACH (const int, candidate, *candidates) {
    const Fact *fact = &joiner->state->facts.items[*candidate];
    int i = 0;
    while (i < change->args.count && domains_admit(joiner->domains, joiner->row[i], fact->args[i]))
      i++;
    if (i == change->args.count)
      bitset_add(set, fact->watch);
  }
}

static void explore_rest(Reach *reach, int piece, const int *key) {
  Value *bindings = reach->joiner.bindings;
  const Op *op = program_read_rest(&reach->engine->program, key, bindings);
  if (op->kind == OP_RETURN)
    return;
  EACH (const Change, change, op->changes)
    note_change(reach, set_of(reach, piece), op->routine, change);
  if (op->kind == OP_CALL)
    add_edge(reach, piece, add_piece(reach, op_spell_call(op, bindings, reach->engine->key)));
  EACH (const Branch, branch, op->branches)
    add_edge(reach, piece, piece_of_rest(reach, branch->routine->ops.items, bindings));
  add_edge(reach, piece, piece_of_rest(reach, op + 1, bindings));
}

// Calls can shuffle their arguments in very many ways.
static bool is_full(const Reach *reach) {
  return reach->sets.count + reach->pieces.storage.count > TUNE_REACH_WORDS;
}

// Works out the set of every piece from `first` on, and of those that they lead to.
static void explore(Reach *reach, int first) {
  Engine *engine = reach->engine;
  reach->edges.count = 0;
  for (int piece = first; piece < reach->pieces.keys.count; piece++) {
    bool give_up = is_full(reach);
    for (int i = 0; i < reach->words; i++)
      PUSH(engine->arena, reach->sets, give_up ? reach->everything[i] : 0);
    if (give_up)
      continue;
    const int *key = interner_key(&reach->pieces, piece);
    if (key[0] >= 0) {
      explore_rest(reach, piece, key);
    } else {
      Value args[MAX_ARITY];
      memcpy(args, key + 1, interner_key_size(&reach->pieces, piece) - sizeof *key);
      explore_call(reach, piece, ~key[0], args);
    }
  }
  for (bool changed = true; changed;) {
    changed = false;
    const int *edges = reach->edges.items;
    for (int i = reach->edges.count - 2; i >= 0; i -= 2)
      changed |= bitset_unite(set_of(reach, edges[i]), set_of(reach, edges[i + 1]),
                              reach->targets->all.count);
    meter_charge(&engine->meter, reach->edges.count);
  }
}

const Word *reach_from(Reach *reach, const Op *op, const Value *bindings) {
  if (is_full(reach)) {
    int *key = reach->engine->key;
    int piece = interner_find_ints(&reach->pieces, key, op_spell_rest(op, bindings, key));
    return piece == NONE ? reach->everything : set_of(reach, piece);
  }
  int known = reach->pieces.keys.count;
  int piece = piece_of_rest(reach, op, bindings);
  if (piece == known)
    explore(reach, piece);
  return set_of(reach, piece);
}
