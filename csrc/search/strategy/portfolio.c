#include "search/strategy/portfolio.h"

#include <math.h>

#include "search/strategy/astar.h"
#include "search/strategy/depth_first.h"
#include "search/strategy/greedy.h"
#include "search/strategy/restarts.h"

static const Strategy tfd = {
    .start = depth_first_start, .advance = depth_first_advance, .policy = {.guards_only = true}};
static const Strategy written_order = {.start = depth_first_start, .advance = depth_first_advance};
static const Strategy hooked_best_first = {.start = greedy_hook_start,
                                           .advance = best_first_advance};

static const Strategy novelty = {.start = greedy_novelty_start,
                                 .advance = best_first_advance,
                                 .policy = {.order = ORDER_CHEAPEST, .landmarks = true},
                                 .opening = TUNE_NOVELTY_OPENING};
static const Strategy dive = {.start = depth_first_start,
                              .advance = depth_first_advance,
                              .policy = {.order = ORDER_CHEAPEST},
                              .opening = TUNE_DIVE_OPENING,
                              .extra_turns = TUNE_DIVE_TURNS - 1,
                              .cruising_turns = TUNE_CRUISING_TURNS - 1};
static const Strategy restarts = {
    .start = restarts_start,
    .advance = restarts_advance,
    .policy = {.order = ORDER_RANDOM, .guesses = true, .landmarks = true},
    .incomplete = true};
static const Strategy relaxed_plan = {.start = greedy_relaxed_start,
                                      .advance = greedy_relaxed_advance,
                                      .may_stall = true,
                                      .policy = {.order = ORDER_CHEAPEST}};
static const Strategy weighted_astar = {.start = weighted_astar_start,
                                        .advance = best_first_advance,
                                        .policy = {.order = ORDER_CHEAPEST}};
static const Strategy astar = {
    .start = astar_start, .advance = best_first_advance, .policy = {.order = ORDER_CHEAPEST}};

// Hooks get a single lane, so that they see one search and not several.
static const Strategy *sole_strategy(const Request *request) {
  if (request->hooks.heuristic)
    return &hooked_best_first;
  if (request->options.algorithm == SEARCH_TFD)
    return &tfd;
  const SearchHooks *hooks = &request->hooks;
  return hooks->order || hooks->prune || hooks->observe ? &written_order : NULL;
}

static int64_t fact_count(const Model *model) {
  int64_t count = 0;
  EACH (const Predicate, predicate, model->predicates)
    count += predicate->fact_count;
  return count;
}

int portfolio_choose(const Request *request, const Strategy **chosen) {
  const SearchOptions *options = &request->options;
  chosen[0] = sole_strategy(request);
  if (chosen[0])
    return 1;
  int count = 0;
  if (isfinite(request->bound)) {
    chosen[count++] = &astar;
    chosen[count++] = &weighted_astar;
  }
  // On a small problem, a short best-first opening costs little and finds a shorter plan.
  bool small = fact_count(request->model) <= TUNE_SMALL_STATE;
  if (options->novelty && small)
    chosen[count++] = &novelty;
  if (options->dive)
    chosen[count++] = &dive;
  if (options->novelty && !small)
    chosen[count++] = &novelty;
  if (options->stages)
    chosen[count++] = &restarts;
  if (options->relaxed_plan)
    chosen[count++] = &relaxed_plan;
  if (count == 0)
    chosen[count++] = &written_order;
  return count;
}
