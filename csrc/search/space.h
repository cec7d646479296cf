// The search space, for a strategy outside the core. A successor lies one decomposition or action
// on, or where tasks interleave one check. Nothing is pruned but what the search does not look for.
//
// Nodes and iterators are held through handles, and what no handle needs is reclaimed. A function
// that returns an outcome gives SEARCH_FOUND, or the limit that it ran into. The space is then
// dead.
#ifndef SYSTOLE_SEARCH_SPACE_H
#define SYSTOLE_SEARCH_SPACE_H

#include "search/hooks.h"

typedef struct Space Space;

SearchOutcome space_root(Space *space, int *node);

// Copies a node of any lane or space that has the same model.
SearchOutcome space_adopt(Space *space, const SearchNode *other, int *node);

// Makes an iterator over a node's successors.
SearchOutcome space_iterate(Space *space, int node, int *iterator);

// SEARCH_EXHAUSTED after the last successor.
SearchOutcome space_next(Space *space, int iterator, int *node);

// May be called at any time, even from a hook.
void space_release(Space *space, int handle);

// False if the space is dead.
bool space_view(Space *space, int node, SearchNode *view);

// Whether a check alone led to the node, and no decomposition or action.
bool space_was_checked(const Space *space, int node);

typedef enum { DEAD_END_LOOKAHEAD, DEAD_END_LANDMARKS, DEAD_END_RESERVATIONS } DeadEndTest;

// Whether a pruning technique proves that no plan passes through the node.
SearchOutcome space_is_dead_end(Space *space, int node, DeadEndTest test, bool *is_dead_end);

int64_t space_work(const Space *space);

#endif
