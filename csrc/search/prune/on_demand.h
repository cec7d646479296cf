// The pruning tests, for a node of an engine that does not prune as it goes. What they need to know
// of the way to the node is worked out when they are first asked.
#ifndef SYSTOLE_SEARCH_PRUNE_ON_DEMAND_H
#define SYSTOLE_SEARCH_PRUNE_ON_DEMAND_H

#include "search/expand/engine.h"
#include "search/space.h"

void on_demand_start(Engine *engine);

bool on_demand_prunes(Engine *engine, int node, DeadEndTest test);

#endif
