// Best-first search over the nodes at which a compound task comes next, or a choice among
// stacks. The steps between two such nodes are taken depth-first.
#ifndef SYSTOLE_SEARCH_STRATEGY_BEST_FIRST_H
#define SYSTOLE_SEARCH_STRATEGY_BEST_FIRST_H

#include "search/strategy/strategy.h"
#include "support/queue.h"

// The node that the search took up.
typedef struct {
  const Node *node;
  Rank rank;
} Parent;

// Judges a node, in its state.
typedef Rank RankFunction(Engine *engine, void *data, const Node *node, const Parent *parent);

void *best_first_start(Engine *engine, int root, RankFunction *rank, void *rank_data);
Progress best_first_advance(Engine *engine, void *data, int64_t until);

#endif
