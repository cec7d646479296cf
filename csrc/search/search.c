#include "search/search.h"

#include <math.h>

#include "search/strategy/open_space.h"
#include "search/strategy/race.h"

struct Search {
  Request request;
  Race race;
  Space spaces[SPACE_KINDS];
  bool found_ordered;
  Lane keeper; // never searches: it owns the plans to avoid
};

SearchOptions search_default_options(void) {
  SearchOptions options = {.algorithm = SEARCH_AUTO, .heuristic = NONE, .weight = 1, .jobs = 1};
#define X(name, kind, initial, description) options.name = (initial);
  SEARCH_SWITCHES(X)
#undef X
  return options;
}

Search *search_new(Allocator *allocator, const Model *model, const Model *ordered,
                   const SearchOptions *options, const SearchHooks *hooks) {
  Search *search = allocator->resize(allocator, NULL, 0, sizeof *search);
  if (!search)
    return NULL;
  *search = (Search){.request = {model, ordered, *options, .bound = INFINITY}};
  search->race.request = &search->request;
  search->race.budget.allocator = allocator;
  search->race.budget.memory_limit = options->memory_limit;
  if (hooks)
    search->request.hooks = *hooks;
  lane_init(&search->keeper, &search->race.budget, &search->request, model, NULL);
  for (SpaceKind kind = 0; kind < SPACE_KINDS; kind++)
    space_init(&search->spaces[kind], &search->race.budget, &search->request,
               kind == SPACE_OF_ORDERED ? ordered : model, kind == SPACE_OBSERVED);
  race_init(&search->race, &search->spaces[SPACE_OBSERVED].lane);
  return search;
}

void search_free(Search *search) {
  if (!search)
    return;
  race_close(&search->race);
  lane_clear(&search->keeper);
  for (SpaceKind kind = 0; kind < SPACE_KINDS; kind++)
    lane_clear(&search->spaces[kind].lane);
  Allocator *allocator = search->race.budget.allocator;
  allocator->resize(allocator, search, sizeof *search, 0);
}

Space *search_space(Search *search, SpaceKind kind) {
  return &search->spaces[kind];
}

SearchCounters search_counters(const Search *search) {
  return race_counters(&search->race);
}

bool search_found_ordered(const Search *search) {
  return search->found_ordered;
}

void search_abandon(Search *search) {
  race_close(&search->race);
}

static void file_plan(Lane *keeper, void *plan) {
  plan_trie_add(&keeper->arena, (PlanTrie *)&keeper->request->avoided, plan);
}

bool search_avoid(Search *search, const Plan *plan) {
  race_close(&search->race);
  return lane_protect(&search->keeper, file_plan, (Plan *)plan);
}

void search_set_bound(Search *search, double bound) {
  race_close(&search->race);
  // Turns grow, or a lane that gains a little each time would leave none the time to gain a lot.
  search->race.patience += isfinite(search->request.bound);
  search->request.bound = bound;
}

SearchOutcome search_run(Search *search, int64_t slice, Plan *plan) {
  Lane *winner = NULL;
  SearchOutcome outcome = race_run(&search->race, slice, &winner);
  search->found_ordered = winner && winner->model != search->request.model;
  if (outcome == SEARCH_FOUND)
    outcome = lane_make_plan(winner, winner->engine.solution, plan);
  if (outcome != SEARCH_PAUSED)
    race_close(&search->race);
  return outcome;
}
