// Finding plans in a model that has a hierarchy.
#ifndef SYSTOLE_SEARCH_SEARCH_H
#define SYSTOLE_SEARCH_SEARCH_H

#include "plan/plan.h"
#include "search/improve/report.h"
#include "search/node.h"
#include "search/space.h"

SearchOptions search_default_options(void);

typedef struct Search Search;

// Returns NULL when there is no memory. Search never calls the allocator's `fail`, and with several
// jobs it calls `resize` from several threads. The models must outlive the search, unchanged.
// `ordered` is NULL, or a totally ordered model of the same problem, to be searched beside
// it.
Search *search_new(Allocator *allocator, const Model *model, const Model *ordered,
                   const SearchOptions *options, const SearchHooks *hooks);
void search_free(Search *search);

// Gives back the memory of a run that was paused, or that a hook has left.
void search_abandon(Search *search);

// These two narrow what later runs look for, and so make the next one start anew.
// Passes over plans with the same actions. False if there is no memory.
bool search_avoid(Search *search, const Plan *plan);
// Takes only plans that cost less. SEARCH_EXHAUSTED then proves that there is none.
void search_set_bound(Search *search, double bound);

// Searches for about `slice` units of work at most, and goes on from there after SEARCH_PAUSED.
// Only a run with the slice INT64_MAX uses threads. `plan` must be empty, and use the search's
// allocator.
SearchOutcome search_run(Search *search, int64_t slice, Plan *plan);

// For a caller that cannot wait any longer: if a paused run has a plan and is only shortening it,
// this ends the run as SEARCH_FOUND would. A run that `poll` stops does so by itself.
bool search_take_plan(Search *search, Plan *plan);

// Of the last plan. It is zeroed if the options or the hooks rule shortening out.
ShorteningReport search_shortening(const Search *search);

// Whether the last plan came from the `ordered` model.
bool search_found_ordered(const Search *search);

typedef enum {
  SPACE_OBSERVED, // of the model; the `observe` hook hears of its moves
  SPACE_OF_MODEL, // for nodes that hooks keep
  SPACE_OF_ORDERED,
  SPACE_KINDS
} SpaceKind;

// A space that lasts as long as the search, and shares its limits, its counters and what it looks
// for.
Space *search_space(Search *search, SpaceKind kind);

SearchCounters search_counters(const Search *search);

#endif
