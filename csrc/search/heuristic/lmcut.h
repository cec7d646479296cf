// The landmark-cut heuristic (Helmert and Domshlak 2009) on the relaxed composition, after Höller,
// Bercher, Behnke and Biundo, "HTN Planning as Heuristic Progression Search" (2020). It counts an
// action once however often it is needed, so the value is the greater of this and the bound of the
// task decomposition graph.
#ifndef SYSTOLE_SEARCH_HEURISTIC_LMCUT_H
#define SYSTOLE_SEARCH_HEURISTIC_LMCUT_H

#include "search/heuristic/agenda.h"

typedef struct LmCut LmCut;

// The operators must no longer be under way.
LmCut *lmcut_new(Grounding *grounding);

// Infinite if there is no relaxed plan. The state must be the node's.
double lmcut_cost(LmCut *lmcut, const Node *node);

#endif
