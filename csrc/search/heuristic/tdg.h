// The least cost of refining the remaining tasks in the ground task decomposition graph, whatever
// the state. After Bercher, Behnke, Höller and Biundo, "An Admissible HTN Planning Heuristic"
// (2017).
#ifndef SYSTOLE_SEARCH_HEURISTIC_TDG_H
#define SYSTOLE_SEARCH_HEURISTIC_TDG_H

#include "search/expand/engine.h"

typedef struct Tdg Tdg;

Tdg *tdg_new(Engine *engine);

// Infinite if some task has no refinement.
double tdg_cost(Engine *engine, Tdg *tdg, const Node *node);

#endif
