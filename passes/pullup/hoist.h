// Copies what each step needs to the earliest place where it must hold already, and where search
// gains from testing it. A place is the point before the step of that index.
//
// Search leaves a variable open until a literal needs its value. Testing a literal early is free
// once its variables are bound; before that it makes search choose values early. Soundness does
// not depend on any guess made here about what is bound.
#ifndef SYSTOLE_PASSES_PULLUP_HOIST_H
#define SYSTOLE_PASSES_PULLUP_HOIST_H

#include "context.h"

// Returns whether it changed anything.
bool pullup_hoist(Pullup *pullup);

#endif
