// Postpones choices that a precondition makes before they are needed. A rigid atom is true at all
// times alike, so the variables that only it binds can wait for the first subtask that takes one.
// Where tasks interleave, a wrong early choice would be found out only after every interleaving of
// the steps between.
#ifndef SYSTOLE_SEARCH_COMPILE_POSTPONE_H
#define SYSTOLE_SEARCH_COMPILE_POSTPONE_H

#include "ir/model.h"
#include "support/bitset.h"

typedef struct {
  Condition entry;    // the precondition, in which such an atom only has to have some match
  Condition *by_step; // the atoms to match at each step
} Postponed;

// The method must be totally ordered.
Postponed postpone_choices(Arena *arena, const Word *rigid, const Method *method);

#endif
