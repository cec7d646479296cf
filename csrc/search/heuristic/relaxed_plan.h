// The size of a plan for the problem without deletions (Hoffmann and Nebel 2001).
#ifndef SYSTOLE_SEARCH_HEURISTIC_RELAXED_PLAN_H
#define SYSTOLE_SEARCH_HEURISTIC_RELAXED_PLAN_H

#include "search/expand/engine.h"

typedef struct RelaxedPlan RelaxedPlan;

RelaxedPlan *relaxed_plan_new(Engine *engine);

// Works on the relaxed problem until the meter passes `until`. Tells whether it is ready.
bool relaxed_plan_prepare(RelaxedPlan *plan, int64_t until);

// Finds a relaxed plan from the node, and returns its actions and decompositions, or infinity.
// The state must be the node's.
double relaxed_plan_steps(Engine *engine, RelaxedPlan *plan, const Node *node);

// Whether the way from the snapshot `since` to the node has achieved a literal that the last
// relaxed plan needs. The state must be the node's.
bool relaxed_plan_is_helped(Engine *engine, const RelaxedPlan *plan, const Node *node, int since);

#endif
