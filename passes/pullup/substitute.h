// Replaces a method's variable by the one object that it can be, or by a variable that it must
// equal. The second reveals literals that methods share under different names.
#ifndef SYSTOLE_PASSES_PULLUP_SUBSTITUTE_H
#define SYSTOLE_PASSES_PULLUP_SUBSTITUTE_H

#include "context.h"

// Also makes false the precondition of what has a variable with no value. Returns whether it
// replaced any variable.
bool pullup_substitute(Pullup *pullup);

#endif
