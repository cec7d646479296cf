#include "search/strategy/proof.h"

#include "search/expand/fingerprint.h"
#include "search/heuristic/distance.h"
#include "search/heuristic/heuristic.h"
#include "search/strategy/best_first.h"

typedef struct {
  int heuristic;
  void *best_first;
  // A node in a table is ranked for the table's first caller. That bounds the later callers too, as
  // long as the estimate is a sum over the tasks and nodes are taken up in the order of their
  // ranks.
  bool out_of_order;
  HashMap known; // nodes, to their index in `estimates`
  VEC(double) estimates;
} Proof;

// Duplicates are dropped only when they are taken up, and a dear estimate is worth remembering.
static double estimate(Engine *engine, Proof *proof, const Node *node) {
  if (!engine->policy.optimal)
    return heuristic_value(engine, proof->heuristic, node);
  bool added;
  int *index = hash_map_enter(engine->arena, &proof->known, fingerprint_node(engine, node), &added);
  if (added) {
    *index = proof->estimates.count;
    double value = heuristic_value(engine, proof->heuristic, node);
    PUSH(engine->arena, proof->estimates, value);
  }
  return proof->estimates.items[*index];
}

static Rank rank_by_sum(Engine *engine, void *data, const Node *node, const Parent *parent) {
  Proof *proof = data;
  double sum = node->cost + estimate(engine, proof, node);
  double least = parent->node->previous == NONE ? 0 : parent->rank.first;
  proof->out_of_order |= !engine->policy.optimal && is_cheaper(sum, least);
  if (!proof->out_of_order && !engine->cut_off)
    engine->counters.bound = fmax(engine->counters.bound, fmin(least, engine->request->bound));
  return (Rank){engine->policy.optimal ? fmax(sum, least) : sum, distance_in_steps(engine, node)};
}

static Proof *start(Engine *engine, int root, const char *heuristic) {
  Proof *proof = NEW(engine->arena, Proof, 1);
  proof->heuristic = heuristic_find(heuristic);
  proof->best_first = best_first_start(engine, root, rank_by_sum, proof);
  return proof;
}

void *proof_tdg_start(Engine *engine, int root) {
  return start(engine, root, "tdg");
}

void *proof_lmcut_start(Engine *engine, int root) {
  return start(engine, root, "lmcut");
}

Progress proof_advance(Engine *engine, void *data, int64_t until) {
  Proof *proof = data;
  if (!heuristic_prepare(engine, proof->heuristic, until))
    return PROGRESS_PAUSED;
  Progress progress = PROGRESS_PAUSED;
  while (progress == PROGRESS_PAUSED && engine->meter.work < until) {
    if (!is_cheaper(engine->counters.bound, engine->request->bound))
      return PROGRESS_EXHAUSTED;
    progress = best_first_advance(engine, proof->best_first, engine->meter.work + 1);
  }
  return progress;
}
