// Follows a relaxed plan for as long as its actions can be applied, without evaluating the states
// on the way. After Vidal, "A Lookahead Strategy for Heuristic Search Planning" (2004).
#ifndef SYSTOLE_SEARCH_HEURISTIC_ADVICE_H
#define SYSTOLE_SEARCH_HEURISTIC_ADVICE_H

#include "ground/grounding.h"

typedef struct {
  Grounding *grounding;
  Ints operators; // of the plan; NONE once taken
  Ints places;    // by action: its index there plus one, or zero
  Ints needs;     // by literal: how many of these have it as a condition
} Advice;

// Starts on a plan. `advice` is zeroed but for its grounding, or was used before.
void advice_start(Advice *advice, Ints operators);

// How soon a successor of the node should be taken, the least first. Infinite unless it takes, or
// is about to take, an action that is left of the plan. The state must be the node's.
double advice_rank(Advice *advice, const Node *node, const Node *successor);

// Notes that search goes on with a successor.
void advice_follow(Advice *advice, const Node *node, const Node *successor);

#endif
