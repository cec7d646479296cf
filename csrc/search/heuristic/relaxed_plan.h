// Plans for the relaxed composition: nothing is deleted, and a condition may be achieved by any
// instance of an action that the remaining tasks lead to. After Höller, Bercher, Behnke and Biundo,
// "HTN Planning as Heuristic Progression Search" (2020), and Hoffmann and Nebel's FF (2001).
#ifndef SYSTOLE_SEARCH_HEURISTIC_RELAXED_PLAN_H
#define SYSTOLE_SEARCH_HEURISTIC_RELAXED_PLAN_H

#include "search/heuristic/agenda.h"

typedef struct RelaxedPlan RelaxedPlan;

// Measures of a relaxed plan. All are infinite if there is none.
typedef struct {
  double additive;  // its actions and decompositions, each as often as it is needed
  double steps;     // each once
  double achievers; // only the actions that achieve conditions
  double current;   // only those for the initial task that is under way
  int later;        // as in the agenda
} RelaxedSize;

// The operators must no longer be under way.
RelaxedPlan *relaxed_plan_new(Grounding *grounding);

// Grounds what the node's plan needs until the meter passes `until`, and tells whether that is
// done. Until it is, no other node may be asked for. The state must be the node's.
bool relaxed_plan_prepare(RelaxedPlan *plan, const Node *node, int64_t until);

// Finds a relaxed plan from the node. The state must be the node's.
RelaxedSize relaxed_plan_find(RelaxedPlan *plan, const Node *node);

// The operators by which that plan achieves conditions.
Ints relaxed_plan_operators(const RelaxedPlan *plan);

// How far a successor of that node strays from the plan: the actions that it has taken or needs,
// and that the plan lacks. The state must still be the node's.
double relaxed_plan_detour(RelaxedPlan *plan, const Node *node, const Node *successor);

#endif
