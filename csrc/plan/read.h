// Reads a plan in the IPC format, or as the `(action args)` lines of a classical planner.
// What stands around the plan, such as a planner's log, is skipped.
#ifndef SYSTOLE_PLAN_READ_H
#define SYSTOLE_PLAN_READ_H

#include "plan/plan.h"
#include "plan/text.h"

typedef enum {
  READ_DONE,      // the plan is a forest, with ids and places
  READ_MALFORMED, // the text is in neither format
  READ_NO_FOREST, // its ids do not link up
} ReadOutcome;

typedef struct {
  Text message;
  int line;      // 0 if the fault has no place
  size_t offset; // in the text, of a malformed word
} ReadFault;

// Fills the empty `plan`. Scratch memory comes from the arena of `fault->message`.
ReadOutcome plan_read(Plan *plan, const char *text, size_t size, ReadFault *fault);

#endif
