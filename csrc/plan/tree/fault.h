// Says why a tree does not decompose the initial network.
#ifndef SYSTOLE_PLAN_TREE_FAULT_H
#define SYSTOLE_PLAN_TREE_FAULT_H

#include "plan/tree/schedule.h"

// Rejects the plan, whose initial network is never done by this schedule. It follows one pairing
// down to the first thing that fails in it.
void reject_tree(Schedule *schedule);

#endif
