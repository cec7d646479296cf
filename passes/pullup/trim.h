// Removes the literals that are sure to hold where they stand. Each is vouched for by something
// that comes before it in a plan, so all can go at once.
#ifndef SYSTOLE_PASSES_PULLUP_TRIM_H
#define SYSTOLE_PASSES_PULLUP_TRIM_H

#include "context.h"

// Leaves the constant true in their place, for `pullup_fold` to remove.
void pullup_trim(Pullup *pullup);

#endif
