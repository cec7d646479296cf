// Plans as text. The plan must have ids.
#ifndef SYSTOLE_PLAN_PRINT_H
#define SYSTOLE_PLAN_PRINT_H

#include "plan/plan.h"
#include "plan/text.h"

// The format of the International Planning Competition's HTN track.
void plan_print_ipc(Text *text, const Plan *plan);

// A line `(action args)` for each action whose name is not among `hidden`.
void plan_print_actions(Text *text, const Plan *plan, const Interner *hidden);

// `name args`
void plan_print_call(Text *text, const Plan *plan, int node);

// Names a node in a message, by its label or else its id: `action 3 (drive a b)`.
void plan_describe_node(Text *text, const Plan *plan, int node);

#endif
