// Best-first search on the goals that are left, which puts off every step that is not in focus (see
// focus.h). It finds the short sequences that mend one goal and restore what they
// disturb.
#ifndef SYSTOLE_SEARCH_STRATEGY_FOCUSED_H
#define SYSTOLE_SEARCH_STRATEGY_FOCUSED_H

#include "search/strategy/strategy.h"

void *focused_start(Engine *engine, int root);
Progress focused_advance(Engine *engine, void *data, int64_t until);

#endif
