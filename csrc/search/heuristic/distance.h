// Estimates that cost next to nothing, from the least that each task takes in any state.
#ifndef SYSTOLE_SEARCH_HEURISTIC_DISTANCE_H
#define SYSTOLE_SEARCH_HEURISTIC_DISTANCE_H

#include "search/expand/engine.h"

// A lower bound on the cost of the remaining tasks; inside a table, of those within it.
static inline double distance_least_cost(const Engine *engine, const Node *node) {
  return engine_rest(engine, node).cost;
}

// The fewest actions and decompositions that remain, and some for each unmet target of look-ahead.
// The state must be the node's.
double distance_in_steps(const Engine *engine, const Node *node);

// How many conjuncts of the goal are false in the state.
int distance_unmet_goals(Engine *engine);

#endif
