// The forms of a plan that need more than its tree: what the verifier derived for it.
#ifndef SYSTOLE_PLAN_PRINT_DERIVED_H
#define SYSTOLE_PLAN_PRINT_DERIVED_H

#include "plan/verification.h"

// The format of HDDL 1.1. A plan without derivations has its actions as roots.
void plan_print_hddl(Text *text, const Plan *plan, const Model *model,
                     const Derivation *derivations);

// The IPC format, with all subtasks in the order of their method's calls.
void plan_print_ipc_sorted(Text *text, const Plan *plan, const Derivation *derivations);

#endif
