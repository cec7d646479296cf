#include "search/heuristic/novelty.h"

#include <limits.h>
#include <math.h>

#include "search/heuristic/distance.h"
#include "search/prune/lookahead.h"

struct Novelty {
  HashMap met;
  Ints fluents;   // predicates
  VEC(Hash) news; // of the node in hand: its call, and the facts that its last actions added
};

static bool is_first(Engine *engine, Novelty *novelty, Hash key) {
  bool added;
  hash_map_enter(engine->arena, &novelty->met, key, &added);
  meter_charge(&engine->meter, 4);
  return added;
}

static void list_news(Engine *engine, Novelty *novelty, const Node *node, int since) {
  int *key = engine->key;
  key[0] = lookahead_debt(engine, node);
  key[1] = (int)fmin(distance_in_steps(engine, node), INT_MAX);
  Hash group = hash_ints((Hash){0, 0}, key, 2);
  int size = op_spell_call(node->op, engine_bindings(engine, node), key);
  if (node->op->kind != OP_CALL)
    key[0] = node->op->id;
  novelty->news.count = 0;
  PUSH(engine->arena, novelty->news, hash_ints(group, key, size));
  const History *history = &engine->history;
  for (int at = node->snapshot; at > since; at = history->snapshots.items[at].parent) {
    Ints changes = history_changes(history, at);
    EACH (const int, fact, changes)
      if (engine->state.facts.items[*fact].holds)
        PUSH(engine->arena, novelty->news, hash_xor(group, hash_member(*fact)));
  }
}

// Returns how many there are, or none if there are too many.
static int list_gains(Engine *engine, const Novelty *novelty, int *gains) {
  int count = 0;
  EACH (const int, predicate, novelty->fluents) {
    const Bucket *all = &engine->state.relations[*predicate].all;
    int first = engine->model->predicates.items[*predicate].fact_count;
    for (int at = bucket_next(all, first); at != NONE; at = bucket_next(all, at + 1)) {
      if (count == TUNE_MAX_GAINED)
        return 0;
      gains[count++] = all->facts.items[at];
    }
  }
  return count;
}

int novelty_width(Engine *engine, Novelty *novelty, const Node *node, int since) {
  list_news(engine, novelty, node, since);
  bool is_new = false;
  EACH (const Hash, item, novelty->news)
    is_new |= is_first(engine, novelty, *item);
  if (is_new)
    return 1;

  int gains[TUNE_MAX_GAINED];
  int count = list_gains(engine, novelty, gains);
  meter_charge(&engine->meter, novelty->fluents.count + count);
  EACH (const Hash, item, novelty->news)
    for (int i = 0; i < count; i++)
      is_new |= is_first(engine, novelty, hash_xor(*item, hash_member(~gains[i])));
  return is_new ? 2 : 3;
}

Novelty *novelty_new(Engine *engine) {
  Novelty *novelty = NEW(engine->arena, Novelty, 1);
  for (int predicate = 0; predicate < engine->model->predicates.count; predicate++)
    if (!bitset_has(engine->program.rigid, predicate))
      PUSH(engine->arena, novelty->fluents, predicate);
  return novelty;
}
