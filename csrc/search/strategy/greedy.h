// Greedy best-first searches. They only rank nodes and drop none, so no answer depends on a
// heuristic being right.
#ifndef SYSTOLE_SEARCH_STRATEGY_GREEDY_H
#define SYSTOLE_SEARCH_STRATEGY_GREEDY_H

#include "search/strategy/best_first.h"

// By novelty, and then by the distance in steps.
void *greedy_novelty_start(Engine *engine, int root);

// By relaxed plans, with deferred evaluation, preferred successors and several queues that take
// turns, after Richter and Westphal, "The LAMA Planner" (2010). It grounds the problem first, and
// stalls if that outgrows its budget.
void *greedy_relaxed_start(Engine *engine, int root);
Progress greedy_relaxed_advance(Engine *engine, void *data, int64_t until);

#endif
