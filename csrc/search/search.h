// Finding plans in a totally ordered model.
#ifndef SYSTOLE_SEARCH_SEARCH_H
#define SYSTOLE_SEARCH_SEARCH_H

#include "plan/plan.h"
#include "search/hooks.h"

SearchOptions search_default_options(void);

typedef enum {
  SEARCH_FOUND,
  SEARCH_EXHAUSTED, // proven: this model has no such plan
  SEARCH_CUT_OFF,   // ran dry after a depth limit, a `once` guard or a hook cut something
  SEARCH_STOPPED,   // by `poll`
  SEARCH_OUT_OF_MEMORY,
  SEARCH_BROKEN_MARKS, // a solution's marks form no tree: the fault of a pass
} SearchOutcome;

typedef struct Search Search;

// Returns NULL when there is no memory. Search never calls the allocator's `fail`, and with several
// jobs it calls `resize` from several threads. The model must outlive the search, unchanged.
Search *search_new(Allocator *allocator, const Model *model, const SearchOptions *options,
                   const SearchHooks *hooks);
void search_free(Search *search);

// Fills the empty `plan`, which must use the search's allocator, with one whose sequence of actions
// no earlier call gave.
SearchOutcome search_next(Search *search, Plan *plan);

// Fills the empty `plan` with one that costs less than any earlier one.
// SEARCH_EXHAUSTED then proves that the cheapest so far is optimal.
SearchOutcome search_improve(Search *search, Plan *plan);

SearchCounters search_counters(const Search *search);

#endif
