// Copies a node from one engine to another, by taking its steps again.
#ifndef SYSTOLE_SEARCH_EXPAND_ADOPT_H
#define SYSTOLE_SEARCH_EXPAND_ADOPT_H

#include "search/expand/engine.h"

// Both engines have the same model. The copy has real stacks where the original has tables.
int adopt_node(Engine *engine, Engine *source, int node);

#endif
