// Depth-first search on an explicit stack, which holds only nodes that have alternatives left.
#ifndef SYSTOLE_SEARCH_STRATEGY_DEPTH_FIRST_H
#define SYSTOLE_SEARCH_STRATEGY_DEPTH_FIRST_H

#include "search/strategy/strategy.h"

void *depth_first_start(Engine *engine, int root);
Progress depth_first_advance(Engine *engine, void *data, int64_t until);

#endif
