// Turns the way to a node into a plan, by running through its steps again and collecting their
// marks.
#ifndef SYSTOLE_SEARCH_EXPAND_REPLAY_H
#define SYSTOLE_SEARCH_EXPAND_REPLAY_H

#include "plan/plan.h"
#include "search/expand/engine.h"

// Fills the empty plan. It is flat, with only the actions so far, unless the node is a goal.
// False if the marks form no tree.
bool replay_path(Engine *engine, Arena *scratch, int node, Plan *plan);

#endif
