// What shortening did to a plan.
#ifndef SYSTOLE_SEARCH_IMPROVE_REPORT_H
#define SYSTOLE_SEARCH_IMPROVE_REPORT_H

#include <stdbool.h>

typedef struct {
  double first_cost; // as search found it
  bool was_gaining;  // it was still getting cheaper fast when the work ran out
} ShorteningReport;

#endif
