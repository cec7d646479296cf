#include "search/strategy/portfolio.h"

#include "search/improve/improver.h"
#include "search/strategy/astar.h"
#include "search/strategy/depth_first.h"
#include "search/strategy/few_switches.h"
#include "search/strategy/focused.h"
#include "search/strategy/greedy.h"
#include "search/strategy/guided.h"
#include "search/strategy/proof.h"
#include "search/strategy/restarts.h"

static const Strategy tfd = {
    "tfd", {.guards_only = true}, .start = depth_first_start, .advance = depth_first_advance};
static const Strategy written_order = {"depth_first", .start = depth_first_start,
                                       .advance = depth_first_advance};
static const Strategy guided_greedy = {"greedy", .opening = TUNE_GUIDED_OPENING,
                                       .start = guided_greedy_start, .advance = best_first_advance};
static const Strategy guided_astar = {
    "astar", {.optimal = true}, .start = guided_astar_start, .advance = best_first_advance};
static const Strategy novelty = {"novelty",
                                 {.order = ORDER_CHEAPEST, .landmarks = true},
                                 .opening = TUNE_NOVELTY_OPENING,
                                 .start = greedy_novelty_start,
                                 .advance = best_first_advance};
static const Strategy dive = {"dive",
                              {.order = ORDER_CHEAPEST},
                              .opening = TUNE_DIVE_OPENING,
                              .patience = TUNE_DIVE_PATIENCE,
                              .extra_turns = TUNE_DIVE_TURNS - 1,
                              .cruising_turns = TUNE_CRUISING_TURNS - 1,
                              .start = depth_first_start,
                              .advance = depth_first_advance};
static const Strategy restarts = {"stages",
                                  {.order = ORDER_RANDOM, .guesses = true, .landmarks = true},
                                  .opening = TUNE_RESTARTS_OPENING,
                                  .incomplete = true,
                                  .start = restarts_start,
                                  .advance = restarts_advance};
static const Strategy relaxed_plan = {"relaxed_plan",
                                      {.order = ORDER_CHEAPEST},
                                      .may_stall = true,
                                      .start = greedy_relaxed_start,
                                      .advance = greedy_relaxed_advance};
static const Strategy classical = {"relaxed_plan",
                                   {.order = ORDER_CHEAPEST},
                                   .opening = TUNE_CLASSICAL_OPENING,
                                   .extra_turns = TUNE_CLASSICAL_TURNS - 1,
                                   .cruising_turns = TUNE_CLASSICAL_TURNS - 1,
                                   .may_stall = true,
                                   .start = greedy_relaxed_start,
                                   .advance = greedy_relaxed_advance};
static const Strategy focused = {"focus",
                                 {.order = ORDER_CHEAPEST},
                                 .extra_turns = TUNE_FOCUS_TURNS - 1,
                                 .cruising_turns = TUNE_FOCUS_TURNS - 1,
                                 .start = focused_start,
                                 .advance = focused_advance};
static const Strategy few_switches = {"dive",
                                      {.order = ORDER_CHEAPEST},
                                      .opening = TUNE_DIVE_OPENING,
                                      .extra_turns = TUNE_FEW_SWITCHES_TURNS - 1,
                                      .cruising_turns = TUNE_FEW_SWITCHES_TURNS - 1,
                                      .start = few_switches_start,
                                      .advance = few_switches_advance};
static const Strategy fair = {
    "fair", {.order = ORDER_CHEAPEST}, .start = fair_astar_start, .advance = best_first_advance};
static const Strategy weighted_astar = {"weighted_astar",
                                        {.order = ORDER_CHEAPEST},
                                        .start = weighted_astar_start,
                                        .advance = best_first_advance};
static const Strategy improve = {"improve",
                                 IMPROVER_POLICY,
                                 .extra_turns = TUNE_IMPROVE_TURNS - 1,
                                 .cruising_turns = TUNE_IMPROVE_TURNS - 1,
                                 .may_stall = true,
                                 .incomplete = true,
                                 .start = improver_lane_start,
                                 .advance = improver_lane_advance};
static const Strategy proof_tdg = {"astar",
                                   {.order = ORDER_CHEAPEST},
                                   .extra_turns = TUNE_TDG_TURNS - 1,
                                   .cruising_turns = TUNE_TDG_TURNS - 1,
                                   .may_stall = true,
                                   .start = proof_tdg_start,
                                   .advance = proof_advance};
static const Strategy proof_lmcut = {"astar_lmcut",
                                     {.order = ORDER_CHEAPEST, .optimal = true},
                                     .extra_turns = TUNE_LMCUT_TURNS - 1,
                                     .cruising_turns = TUNE_LMCUT_TURNS - 1,
                                     .may_stall = true,
                                     .start = proof_lmcut_start,
                                     .advance = proof_advance};

typedef struct {
  const Request *request;
  const Model *model;
  Entrant *chosen;
  int count;
} Lineup;

static void enter(Lineup *lineup, bool wanted, const Strategy *strategy) {
  if (wanted)
    lineup->chosen[lineup->count++] = (Entrant){strategy, lineup->model};
}

static int64_t fact_count(const Model *model) {
  int64_t count = 0;
  EACH (const Predicate, predicate, model->predicates)
    count += predicate->fact_count;
  return count;
}

// One task without parameters that calls only itself says no more than "take actions": all that
// guides search is the goal.
static bool is_classical(const Model *model) {
  bool recurs = false;
  EACH (const Method, method, model->methods)
    EACH (const Step, step, method->steps)
      recurs |= step->kind == STEP_CALL && !step->primitive;
  return recurs && model->tasks.count == 1 && model->tasks.items[0].parameters.count == 0;
}

// Whether a single initial task has to bring about a goal of several parts.
static bool has_many_goals(const Model *model) {
  int calls = 0;
  EACH (const Step, step, model->network.steps)
    calls += step->kind == STEP_CALL;
  return calls == 1 && model->goal.condition.count > 1;
}

static void enter_auto(Lineup *lineup, bool interleaves) {
  const SearchOptions *options = &lineup->request->options;
  int before = lineup->count;
  enter(lineup, isfinite(lineup->request->bound), &proof_tdg);
  enter(lineup, isfinite(lineup->request->bound), &proof_lmcut);
  enter(lineup, isfinite(lineup->request->bound), &weighted_astar);
  bool by_goal = options->relaxed_plan && is_classical(lineup->model);
  enter(lineup, by_goal, &classical);
  // On a small problem, a short best-first opening costs little and finds a shorter plan.
  bool small = fact_count(lineup->model) <= TUNE_SMALL_STATE;
  enter(lineup, options->novelty && small, &novelty);
  enter(lineup, options->dive, interleaves ? &few_switches : &dive);
  enter(lineup, options->novelty && !small, &novelty);
  enter(lineup, options->stages && !interleaves, &restarts);
  enter(lineup, options->relaxed_plan && !by_goal, &relaxed_plan);
  bool may_focus = options->focus && options->lookahead && !interleaves && lineup->count > before;
  enter(lineup, may_focus && has_many_goals(lineup->model), &focused);
  enter(lineup, lineup->count == before, &written_order);
}

static void enter_lanes(Lineup *lineup, const Model *model) {
  const Request *request = lineup->request;
  bool interleaves = model_is_partially_ordered(model);
  bool is_guided = guided_is_asked(request);
  lineup->model = model;
  if (is_guided && request->options.guide == GUIDE_ASTAR) {
    enter(lineup, model == request->model, &guided_astar);
    return;
  }
  enter(lineup, is_guided, &guided_greedy);
  if (is_guided && request->options.guide == GUIDE_GREEDY)
    return;
  if (request->options.algorithm == SEARCH_TFD) {
    enter(lineup, true, &tfd);
    return;
  }
  // Hooks that steer get the plain order to steer, and see one search.
  if (!is_guided && (request->hooks.order || request->hooks.prune))
    enter(lineup, true, &written_order);
  else
    enter_auto(lineup, interleaves);
  enter(lineup, interleaves && request->options.fair, &fair);
}

int portfolio_choose(const Request *request, Entrant *chosen) {
  Lineup lineup = {.request = request, .chosen = chosen};
  lineup.model = request->incumbent_model;
  enter(&lineup, request->incumbent != NULL, &improve);
  if (request->ordered)
    enter_lanes(&lineup, request->ordered);
  enter_lanes(&lineup, request->model);
  return lineup.count;
}
