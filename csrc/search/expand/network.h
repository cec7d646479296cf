// The task network of a node, in the names of the original model.
#ifndef SYSTOLE_SEARCH_EXPAND_NETWORK_H
#define SYSTOLE_SEARCH_EXPAND_NETWORK_H

#include "search/compile/origins.h"
#include "search/expand/engine.h"
#include "search/node.h"

// It allocates only in `arena`.
TaskNetwork network_describe(Engine *engine, Arena *arena, const Origin *origins, const Node *node);

#endif
