#include "search/search.h"

#include <math.h>

#include "search/improve/shortening.h"
#include "search/strategy/open_space.h"
#include "search/strategy/race.h"

struct Search {
  Request request;
  Race race;
  Space spaces[SPACE_KINDS];
  bool found_ordered;
  Shortening shortening;
  const Script *last; // of the last plan, or NULL
  double last_cost;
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
  shortening_init(&search->shortening, &search->race.budget, &search->request);
  race_init(&search->race, &search->spaces[SPACE_OBSERVED].lane);
  search->race.aside = &search->shortening.lane;
  return search;
}

void search_free(Search *search) {
  if (!search)
    return;
  race_close(&search->race);
  shortening_free(&search->shortening);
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

ShorteningReport search_shortening(const Search *search) {
  return search->shortening.report;
}

void search_abandon(Search *search) {
  race_close(&search->race);
  shortening_abandon(&search->shortening);
}

static void file_plan(Lane *keeper, void *plan) {
  plan_trie_add(&keeper->arena, (PlanTrie *)&keeper->request->avoided, plan);
}

bool search_avoid(Search *search, const Plan *plan) {
  search_abandon(search);
  return lane_protect(&search->keeper, file_plan, (Plan *)plan);
}

void search_set_bound(Search *search, double bound) {
  search_abandon(search);
  // Turns grow, or a lane that gains a little each time would leave none the time to gain a lot.
  search->race.patience += isfinite(search->request.bound);
  search->request.bound = bound;
  search->request.incumbent = bound == search->last_cost ? search->last : NULL;
  search->request.incumbent_model = search->shortening.lane.model;
}

// A plan that is to be shortened goes to the shortening, and leaves `plan` empty.
static SearchOutcome collect_plan(Search *search, Lane *winner, Plan *plan) {
  SearchOutcome outcome = lane_make_plan(winner, winner->engine.solution, plan);
  if (outcome == SEARCH_FOUND && shortening_is_wanted(&search->request)) {
    search->last = search->request.incumbent = NULL;
    shortening_begin(&search->shortening, winner, plan);
  }
  return outcome;
}

static SearchOutcome find_plan(Search *search, int64_t slice, Plan *plan) {
  Lane *winner = NULL;
  SearchOutcome outcome = race_run(&search->race, slice, &winner);
  search->found_ordered = winner && winner->model != search->request.model;
  if (winner && outcome == SEARCH_FOUND)
    outcome = collect_plan(search, winner, plan);
  if (outcome != SEARCH_PAUSED)
    race_close(&search->race);
  return outcome;
}

SearchOutcome search_run(Search *search, int64_t slice, Plan *plan) {
  if (!search->shortening.has_plan) {
    int64_t before = search_counters(search).work;
    SearchOutcome outcome = find_plan(search, slice, plan);
    if (!search->shortening.has_plan)
      return outcome;
    slice -= slice < INT64_MAX ? search_counters(search).work - before : 0;
  }
  if (shortening_run(&search->shortening, slice))
    return SEARCH_PAUSED;
  search_take_plan(search, plan);
  return SEARCH_FOUND;
}

bool search_take_plan(Search *search, Plan *plan) {
  if (!search->shortening.has_plan)
    return false;
  search->last = shortening_end(&search->shortening, plan);
  search->last_cost = plan->cost;
  return true;
}
