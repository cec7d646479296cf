// The cheapest way to finish each piece, found only for those that are asked for and what lies
// below them. A way costs the sum of its conditions, its step and its parts.
#ifndef SYSTOLE_SEARCH_HEURISTIC_PIECE_COSTS_H
#define SYSTOLE_SEARCH_HEURISTIC_PIECE_COSTS_H

#include "search/heuristic/literal_costs.h"

typedef struct PieceCosts PieceCosts;

// With `literals`, each action and decomposition costs one. Without, conditions are free and only
// actions cost, as much as in the model. The operators must no longer be under way.
PieceCosts *piece_costs_new(Grounding *grounding, LiteralCosts *literals);

// For when the costs of the literals have changed.
void piece_costs_forget(PieceCosts *costs);

// Starts on a piece, and works until it has its cost or the meter passes `until`. Tells which.
// Until it has, no other piece may be asked for.
bool piece_costs_prepare(PieceCosts *costs, int piece, int64_t until);

// Infinite if the piece cannot be finished.
double piece_costs_get(PieceCosts *costs, int piece);

// The way that has the cost that was got for a piece; NONE if the piece is assumed.
int piece_costs_way(const PieceCosts *costs, int piece);

#endif
