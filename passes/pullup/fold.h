// Constant folding: decides the literals that no action can change from the initial state, and
// simplifies the formulas around them.
#ifndef SYSTOLE_PASSES_PULLUP_FOLD_H
#define SYSTOLE_PASSES_PULLUP_FOLD_H

#include "context.h"

// Folds every condition, effect and cost. Returns whether an effect went away.
bool pullup_fold(Pullup *pullup);

// Whether a literal holds in every state, or in none.
Truth pullup_truth(Pullup *pullup, const Variables *variables, const Formula *literal);

void pullup_falsify(Pullup *pullup, Condition *condition);

#endif
