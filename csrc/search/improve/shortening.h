// The bounded work on a plan between finding it and handing it out. Whatever limit that work runs
// into, a plan is left.
#ifndef SYSTOLE_SEARCH_IMPROVE_SHORTENING_H
#define SYSTOLE_SEARCH_IMPROVE_SHORTENING_H

#include "search/improve/improver.h"
#include "search/improve/report.h"
#include "search/strategy/lane.h"

typedef struct {
  Lane lane;
  Lane keeper; // never searches: it owns the script
  Script script;
  Improver *improver;
  int64_t balance;
  bool has_plan; // the work is under way
  Plan first;
  ShorteningReport report;
} Shortening;

// It must not move afterwards.
void shortening_init(Shortening *shortening, Budget *budget, const Request *request);

// Whether the request leaves the choice among plans to search.
bool shortening_is_wanted(const Request *request);

// Takes over `plan`, which is the solution of `winner`, and leaves it empty.
void shortening_begin(Shortening *shortening, Lane *winner, Plan *plan);

// Works for about `slice` units at most. It tells whether there is more to do.
bool shortening_run(Shortening *shortening, int64_t slice);

// Fills the empty `plan` with the best one. Returns its script, which lasts until the next
// beginning, or NULL if there was no memory for that.
const Script *shortening_end(Shortening *shortening, Plan *plan);

// Drops the work under way, with its plan.
void shortening_abandon(Shortening *shortening);

void shortening_free(Shortening *shortening);

#endif
