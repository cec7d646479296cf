// Applying an action: its effects on the state, and its cost.
#ifndef SYSTOLE_SEARCH_EXPAND_ACTIONS_H
#define SYSTOLE_SEARCH_EXPAND_ACTIONS_H

#include "search/expand/engine.h"

// Indexes the values of the model's cost functions.
void actions_read_prices(Engine *engine);

// Turns a copy of a node at an action into its successor, with the joiner's bindings as the match.
void actions_apply(Engine *engine, Node *node);

#endif
