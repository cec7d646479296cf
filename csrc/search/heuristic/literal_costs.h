// The additive cost of each literal from a state, with every action at one (Bonet and Geffner
// 2001). Costs are settled in rising order, and only as far as they are asked for.
#ifndef SYSTOLE_SEARCH_HEURISTIC_LITERAL_COSTS_H
#define SYSTOLE_SEARCH_HEURISTIC_LITERAL_COSTS_H

#include "ground/grounding.h"

typedef struct LiteralCosts LiteralCosts;

// The operators must no longer be under way.
LiteralCosts *literal_costs_new(Grounding *grounding);

// Starts from the engine's state, which must stay while costs are asked for, with a set of the
// model's actions. Returns false if the last start was the same, so that all costs still stand.
bool literal_costs_start(LiteralCosts *costs, const Word *allowed);

// Infinite if the literal cannot be reached.
double literal_costs_get(LiteralCosts *costs, int literal);

// The operator that achieves a literal at the cost that was got for it, or NONE if it holds.
int literal_costs_supporter(const LiteralCosts *costs, int literal);

#endif
