// Weighted A* on the whole problem, guided by what the plan in hand achieves. Each restart
// takes a lower weight, as in Richter, Thayer and Ruml, "The Joy of Forgetting" (2010).
#ifndef SYSTOLE_SEARCH_IMPROVE_RESTART_H
#define SYSTOLE_SEARCH_IMPROVE_RESTART_H

#include "search/improve/incumbent.h"
#include "search/strategy/best_first.h"

// Makes the data for `best_first_advance`.
void *restart_begin(const Incumbent *plan, double weight);

#endif
