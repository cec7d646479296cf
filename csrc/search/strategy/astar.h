// Best-first searches for a plan that costs less than the bound.
#ifndef SYSTOLE_SEARCH_STRATEGY_ASTAR_H
#define SYSTOLE_SEARCH_STRATEGY_ASTAR_H

#include "search/strategy/best_first.h"

// Weighted A*: it adds the share of the bound that is spent to the share of the way that is left.
void *weighted_astar_start(Engine *engine, int root);

// Weighted A* on decompositions and actions. Only finitely many nodes rank before any other, so it
// finds a plan if there is one, even where the remaining tasks can grow without end.
void *fair_astar_start(Engine *engine, int root);

#endif
