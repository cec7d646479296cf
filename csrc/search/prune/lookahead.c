#include "search/prune/lookahead.h"

#include <string.h>

#include "search/prune/duplicates.h"
#include "search/prune/reach.h"

struct Lookahead {
  Targets targets;
  Reach *reach;
  int size; // of every set
  Interner sets;
  Word *goals, *scratch;
};

static size_t set_bytes(const Lookahead *lookahead) {
  return (size_t)bitset_words(lookahead->size) * sizeof(Word);
}

static const Word *set_of(const Lookahead *lookahead, int number) {
  return interner_key(&lookahead->sets, number);
}

static Word *load_scratch(Lookahead *lookahead, int number) {
  return memcpy(lookahead->scratch, set_of(lookahead, number), set_bytes(lookahead));
}

static int store_scratch(Engine *engine, Lookahead *lookahead) {
  return interner_add(engine->arena, &lookahead->sets, lookahead->scratch, set_bytes(lookahead));
}

Lookahead *lookahead_new(Engine *engine, bool with_landmarks) {
  Lookahead *lookahead = NEW(engine->arena, Lookahead, 1);
  lookahead->targets = targets_find(engine, with_landmarks);
  lookahead->size = lookahead->targets.all.count;
  if (lookahead->size == 0)
    return NULL;
  lookahead->reach = reach_new(engine, &lookahead->targets);
  lookahead->goals = bitset_new(engine->arena, lookahead->size);
  for (int target = 0; target < lookahead->targets.goal_count; target++)
    bitset_add(lookahead->goals, target);
  lookahead->scratch = bitset_new(engine->arena, lookahead->size);
  store_scratch(engine, lookahead); // NO_TARGETS
  memset(lookahead->scratch, ~0, set_bytes(lookahead));
  store_scratch(engine, lookahead); // ALL_TARGETS
  return lookahead;
}

// The number of the set of what a routine from `op` on, and the tasks below it, may achieve.
static int reach_of_stack(Engine *engine, const Op *op, int frame, int bindings) {
  Lookahead *lookahead = engine->lookahead;
  int below = engine->graph.frames.items[frame].reach;
  if (below == ALL_TARGETS)
    return below;
  const Word *rest = reach_from(lookahead->reach, op, engine->graph.ints.items + bindings);
  bool grew = bitset_unite(load_scratch(lookahead, below), rest, lookahead->size);
  return grew ? store_scratch(engine, lookahead) : below;
}

int lookahead_after_call(Engine *engine, const Node *node) {
  return reach_of_stack(engine, node->op + 1, node->frame, node->bindings);
}

static int reach_of_other_stacks(Engine *engine, StackSet *set) {
  Lookahead *lookahead = engine->lookahead;
  if (set->reach != NONE)
    return set->reach;
  Stack *stacks = engine_stack(engine, set, 0);
  for (int i = 0; i < set->count; i++)
    if (i != set->running && stacks[i].reach == NONE)
      stacks[i].reach =
          reach_of_stack(engine, stack_rest(&stacks[i]), stacks[i].frame, stacks[i].bindings);
  Word *all = load_scratch(lookahead, NO_TARGETS);
  for (int i = 0; i < set->count; i++)
    if (i != set->running)
      bitset_unite(all, set_of(lookahead, stacks[i].reach), lookahead->size);
  meter_charge(&engine->meter, set->count);
  return set->reach = store_scratch(engine, lookahead);
}

int lookahead_pending_in_both(Engine *engine, int pending, int other) {
  Lookahead *lookahead = engine->lookahead;
  if (pending == other)
    return pending;
  bitset_intersect(load_scratch(lookahead, pending), set_of(lookahead, other), lookahead->size);
  return store_scratch(engine, lookahead);
}

static Word owed(const Lookahead *lookahead, const Word *pending, int index) {
  return lookahead->targets.unmet[index] & (lookahead->goals[index] | pending[index]);
}

void lookahead_update_pending(Engine *engine, Node *node) {
  Lookahead *lookahead = engine->lookahead;
  const Word *unmet = lookahead->targets.unmet;
  if (lookahead->targets.goal_count < lookahead->size &&
      !bitset_is_subset(set_of(lookahead, node->pending), unmet, lookahead->size)) {
    bitset_intersect(load_scratch(lookahead, node->pending), unmet, lookahead->size);
    node->pending = store_scratch(engine, lookahead);
  }
}

bool lookahead_admits(Engine *engine, Node *node, const Value *bindings) {
  Lookahead *lookahead = engine->lookahead;
  lookahead_update_pending(engine, node);
  if (engine_skips_checks(engine, node))
    return true;
  StackSet *set = engine_stacks(engine, node);
  const Word *others = set_of(lookahead, set ? reach_of_other_stacks(engine, set) : NO_TARGETS);
  const Word *pending = set_of(lookahead, node->pending);
  const Word *below = set_of(lookahead, engine_frame(engine, node)->reach);
  const Word *rest = NULL;
  for (int i = 0; i < bitset_words(lookahead->size); i++) {
    Word missing = owed(lookahead, pending, i) & ~below[i] & ~others[i];
    if (missing && !rest)
      rest = reach_from(lookahead->reach, node->op, bindings);
    if (missing && (missing & ~rest[i]))
      return false;
  }
  return true;
}

int lookahead_debt(const Engine *engine, const Node *node) {
  const Lookahead *lookahead = engine->lookahead;
  int debt = 0;
  int pending = node->pending == NONE ? NO_TARGETS : node->pending;
  for (int i = 0; lookahead && i < bitset_words(lookahead->size); i++)
    debt += word_count(owed(lookahead, set_of(lookahead, pending), i));
  return debt;
}
