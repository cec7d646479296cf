#include "search/search.h"

#include <math.h>

#include "search/expand/replay.h"
#include "search/strategy/race.h"

struct Search {
  Request request;
  Race race;
  unsigned improvements; // asked for so far
  double cheapest;       // of the plans given
  Lane keeper;           // never searches: it owns the plans given
  Ints unfiled; // plans not yet in the trie: actions with their arguments, and NONE after each
};

SearchOptions search_default_options(void) {
  SearchOptions options = {.algorithm = SEARCH_AUTO, .jobs = 1};
#define X(name, kind, initial, description) options.name = (initial);
  SEARCH_SWITCHES(X)
#undef X
  return options;
}

Search *search_new(Allocator *allocator, const Model *model, const SearchOptions *options,
                   const SearchHooks *hooks) {
  Search *search = allocator->resize(allocator, NULL, 0, sizeof *search);
  if (!search)
    return NULL;
  *search = (Search){.request = {.model = model, .options = *options}, .cheapest = INFINITY};
  search->race.request = &search->request;
  search->race.budget.allocator = allocator;
  search->race.budget.memory_limit = options->memory_limit;
  if (hooks)
    search->request.hooks = *hooks;
  lane_init(&search->keeper, &search->race.budget, &search->request, NULL);
  return search;
}

void search_free(Search *search) {
  if (!search)
    return;
  race_close(&search->race);
  lane_clear(&search->keeper);
  Allocator *allocator = search->race.budget.allocator;
  allocator->resize(allocator, search, sizeof *search, 0);
}

SearchCounters search_counters(const Search *search) {
  return race_counters(&search->race);
}

typedef struct {
  Search *search;
  Plan *plan;
  Ints applied;
  bool is_tree;
} Harvest;

static void replay(Lane *winner, void *context) {
  Harvest *harvest = context;
  harvest->is_tree = replay_solution(&winner->engine, harvest->plan, &harvest->applied);
  PUSH(&winner->arena, harvest->applied, NONE);
}

static void remember(Lane *keeper, void *context) {
  const Harvest *harvest = context;
  ints_append(&keeper->arena, &harvest->search->unfiled, harvest->applied.items,
              harvest->applied.count);
}

static SearchOutcome harvest_plan(Search *search, Lane *winner, Plan *plan) {
  // The plan grows on the winner's account, so that a lack of memory comes back here.
  Harvest harvest = {.search = search, .plan = plan};
  plan->arena.allocator = &winner->allocator;
  bool whole = lane_protect(winner, replay, &harvest) && harvest.is_tree &&
               lane_protect(&search->keeper, remember, &harvest);
  plan->arena.allocator = search->race.budget.allocator;
  atomic_fetch_sub(&search->race.budget.memory_used, plan->arena.size);
  if (whole) {
    search->cheapest = fmin(search->cheapest, plan->cost);
    return SEARCH_FOUND;
  }
  arena_release(&plan->arena);
  *plan = (Plan){.arena = plan->arena};
  if (winner->status == LANE_STOPPED)
    return SEARCH_STOPPED;
  return winner->status == LANE_SOLVED && !harvest.is_tree ? SEARCH_BROKEN_MARKS
                                                           : SEARCH_OUT_OF_MEMORY;
}

static SearchOutcome search_below(Search *search, double bound, unsigned patience, Plan *plan) {
  search->request.bound = bound;
  Lane *first = race_run(&search->race, patience);
  SearchOutcome outcome = first ? SEARCH_STOPPED : SEARCH_OUT_OF_MEMORY;
  if (first && first->status == LANE_SOLVED)
    outcome = harvest_plan(search, first, plan);
  else if (first && first->status == LANE_EXHAUSTED)
    outcome = first->engine.cut_off ? SEARCH_CUT_OFF : SEARCH_EXHAUSTED;
  race_close(&search->race);
  return outcome;
}

static void file_plans(Lane *keeper, void *context) {
  Search *search = context;
  PlanTrie *avoided = &search->request.avoided;
  const int *unfiled = search->unfiled.items;
  for (int i = 0; i < search->unfiled.count; i++) {
    int place = 0;
    while (unfiled[i] != NONE) {
      const Action *action = &search->request.model->actions.items[unfiled[i]];
      place = plan_trie_extend(&keeper->arena, avoided, place, action, unfiled + i + 1);
      i += 1 + action->arity;
    }
    plan_trie_end(&keeper->arena, avoided, place);
  }
  search->unfiled.count = 0;
}

SearchOutcome search_next(Search *search, Plan *plan) {
  if (!lane_protect(&search->keeper, file_plans, search))
    return SEARCH_OUT_OF_MEMORY;
  return search_below(search, INFINITY, 0, plan);
}

SearchOutcome search_improve(Search *search, Plan *plan) {
  // Turns grow, or a lane that gains a little each time would leave none the time to gain a lot.
  return search_below(search, search->cheapest, search->improvements++, plan);
}
