// The successors that the built-in strategies see: the moves of a node, less those that a pruning
// technique or a hook drops.
#ifndef SYSTOLE_SEARCH_PRUNE_SUCCESSORS_H
#define SYSTOLE_SEARCH_PRUNE_SUCCESSORS_H

#include "search/expand/moves.h"

// Sets up the techniques that the engine's policy asks for, and returns the first node.
int successors_start(Engine *engine);

// The next successor, or NONE. Expanding the root's return sets `engine->solution`.
int successors_next(Engine *engine, Expansion *expansion);

// Notes in a new frame what the pruning needs to know of it. The state must be that of its caller.
void successors_describe_frame(Engine *engine, Frame *frame);

// Lets everything be searched again.
void successors_forget(Engine *engine);

#endif
