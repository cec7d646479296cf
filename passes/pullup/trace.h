// Follows a literal back through a method, for as long as no step can have made it true.
#ifndef SYSTOLE_PASSES_PULLUP_TRACE_H
#define SYSTOLE_PASSES_PULLUP_TRACE_H

#include "context.h"

typedef struct {
  bool refuted; // it cannot hold before the step
  int since;    // otherwise: if it holds there, then it held before this step, too
} Origin;

Origin pullup_trace(Pullup *pullup, CallSite site, const Formula *literal);

// Whether what comes earlier in the method makes sure that the literal holds before the step.
bool pullup_is_known(Pullup *pullup, CallSite site, const Formula *literal);

#endif
