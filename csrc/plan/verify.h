// Checks a plan against a model. It shares no logic with search or the passes, so that it catches
// their faults.
#ifndef SYSTOLE_PLAN_VERIFY_H
#define SYSTOLE_PLAN_VERIFY_H

#include "plan/verification.h"

// The plan must have ids. A classical model ignores its tasks. A `__top` task that was read becomes
// the root again if the model has such a task, and a word `name[a,b]` a name if it has that.
Verification plan_verify(Arena *arena, const Model *model, Plan *plan);

// The same, and fills the derivations of a valid plan.
Verification plan_derive(Arena *arena, const Model *model, Plan *plan);

// Checks only that the actions can be executed, and leaves the world in the state after them.
Verification plan_execute(Arena *arena, const Model *model, Plan *plan);

#endif
