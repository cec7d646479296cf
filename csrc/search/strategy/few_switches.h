// Depth-first search that tries few switches between stacks before many, as context bounding does
// for threads (Musuvathi and Qadeer 2007). A switch is free if the stack that moved last cannot go
// on, or if its step has just let the other go on. Any other costs one, and the cheapest nodes come
// first, so nothing is left out.
#ifndef SYSTOLE_SEARCH_STRATEGY_FEW_SWITCHES_H
#define SYSTOLE_SEARCH_STRATEGY_FEW_SWITCHES_H

#include "search/strategy/strategy.h"

void *few_switches_start(Engine *engine, int root);
Progress few_switches_advance(Engine *engine, void *data, int64_t until);

#endif
