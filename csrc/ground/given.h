// What the hierarchy guarantees to each action. Many domains, and the `pullup` pass, leave an
// action's conditions to the methods that call it. Grounding takes actions on their own, and would
// find them applicable everywhere.
#ifndef SYSTOLE_GROUND_GIVEN_H
#define SYSTOLE_GROUND_GIVEN_H

#include "ir/model.h"
#include "support/bitset.h"

// For each action, literals over its parameters that hold wherever the hierarchy applies it, and
// that its precondition does not state.
Condition *given_find(Arena *arena, const Model *model, const Word *rigid);

// The converse: for each task, what it needs of its callers, as analysis/needs.h finds it.
Condition *given_needs(Arena *arena, const Model *model);

#endif
