// Whether a node brings something new: a fact or a call that no node equally far from the end has
// had. After Lipovetzky and Geffner, "Best-First Width Search" (2017).
#ifndef SYSTOLE_SEARCH_HEURISTIC_NOVELTY_H
#define SYSTOLE_SEARCH_HEURISTIC_NOVELTY_H

#include "search/expand/engine.h"

typedef struct Novelty Novelty;

Novelty *novelty_new(Engine *engine);

// The size of the smallest combination that no earlier node had: 1, 2, or 3 for anything more.
// Only the call and what changed since the snapshot `since` can be new. The state must be the
// node's.
int novelty_width(Engine *engine, Novelty *novelty, const Node *node, int since);

#endif
