// Turns a solution into a plan, by running through its steps again and collecting their marks.
#ifndef SYSTOLE_SEARCH_EXPAND_REPLAY_H
#define SYSTOLE_SEARCH_EXPAND_REPLAY_H

#include "plan/plan.h"
#include "search/expand/engine.h"

// Fills the empty plan from `engine->solution`, and appends each action applied, followed by its
// arguments, to `applied`, in the engine's arena. False if the marks form no tree.
bool replay_solution(Engine *engine, Plan *plan, Ints *applied);

#endif
