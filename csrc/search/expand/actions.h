// Applying an action: its effects on the state, and its cost.
#ifndef SYSTOLE_SEARCH_EXPAND_ACTIONS_H
#define SYSTOLE_SEARCH_EXPAND_ACTIONS_H

#include "search/expand/engine.h"

// Indexes the values of the model's cost functions.
void actions_read_prices(Engine *engine);

// The least that an action costs with these bindings, in any state. NaN if it is undefined.
double actions_least_cost(Engine *engine, const Op *op, const Value *bindings);

// What it costs with the joiner's bindings, in the state. If that is undefined, which is NaN, the
// action is inapplicable.
double actions_cost(Engine *engine, const Op *op);

// Turns a copy of a node at an action into its successor, with the joiner's bindings as the match.
// The cost has been added.
void actions_apply(Engine *engine, Node *node);

#endif
