// The time stamps before the actions of a classical plan, as in `0.001: (boil)`.
#ifndef SYSTOLE_PLAN_STAMPS_H
#define SYSTOLE_PLAN_STAMPS_H

#include "plan/plan.h"

typedef struct {
  double time;
  int node;
} Stamp;
typedef VEC(Stamp) Stamps;

// Reads a number and a colon, in any locale. Returns the end of the colon, or NULL if the text
// starts with anything else.
const char *stamp_read(const char *text, const char *end, double *time);

// Orders and numbers the plan's actions by their stamps. Those with the same one keep their order.
void stamps_apply(Stamps stamps, Plan *plan);

#endif
