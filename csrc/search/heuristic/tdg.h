// The least cost of refining the remaining tasks in the ground task decomposition graph, whatever
// the state. After Bercher, Behnke, Höller and Biundo, "An Admissible HTN Planning Heuristic"
// (2017).
#ifndef SYSTOLE_SEARCH_HEURISTIC_TDG_H
#define SYSTOLE_SEARCH_HEURISTIC_TDG_H

#include "search/heuristic/agenda.h"

typedef struct Tdg Tdg;

// The operators must no longer be under way.
Tdg *tdg_new(Grounding *grounding);

// Infinite if some task has no refinement. Inside a table it is the cost of the tasks within, plus
// one for its first caller that is the same for all the table's nodes.
double tdg_cost(Tdg *tdg, const Node *node);

#endif
