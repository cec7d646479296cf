// Best-first searches on the heuristic that the caller gives: a hook, or a built-in one.
#ifndef SYSTOLE_SEARCH_STRATEGY_GUIDED_H
#define SYSTOLE_SEARCH_STRATEGY_GUIDED_H

#include "search/strategy/best_first.h"

static inline bool guided_is_asked(const Request *request) {
  return request->hooks.heuristic || request->options.heuristic != NONE;
}

void *guided_greedy_start(Engine *engine, int root);

// With the `optimal` policy and an admissible heuristic of weight 1, its first plan is a cheapest.
void *guided_astar_start(Engine *engine, int root);

#endif
