#include "search/strategy/race.h"

#include <math.h>

#include "search/strategy/portfolio.h"

static void add_counters(const Race *race, SearchCounters *total, const Lane *lane) {
  SearchCounters part = lane_counters(lane);
  int64_t longest = total->longest_prefix;
#define X(name, description) total->name += part.name;
  SEARCH_COUNTERS(X)
#undef X
  if (lane->model == race->request->model && lane->model->incomplete == NONE)
    total->bound = fmax(total->bound, part.bound);
  total->longest_prefix = part.longest_prefix > longest ? part.longest_prefix : longest;
}

SearchCounters race_counters(const Race *race) {
  SearchCounters total = race->past;
  add_counters(race, &total, race->guest);
  total.work += race->aside ? lane_counters(race->aside).work : 0;
  for (int i = 0; i < race->lane_count; i++)
    add_counters(race, &total, &race->lanes[i]);
  return total;
}

void race_close(Race *race) {
  for (; race->lane_count > 0; race->lane_count--) {
    add_counters(race, &race->past, &race->lanes[race->lane_count - 1]);
    lane_clear(&race->lanes[race->lane_count - 1]);
  }
}

static void poll_beside_threads(Budget *budget) {
  Race *race = (Race *)budget;
  const SearchHooks *hooks = &race->request->hooks;
  if (hooks->poll && !atomic_load(&budget->stopped) && !hooks->poll(hooks->context, &race->latest))
    atomic_store(&budget->stopped, true);
}

static void poll_alone(Budget *budget) {
  Race *race = (Race *)budget;
  race->latest = race_counters(race);
  poll_beside_threads(budget);
}

void race_init(Race *race, const Lane *guest) {
  race->guest = guest;
  race->budget.poll = poll_alone;
}

static bool has_finished(const Lane *lane) {
  return lane->status == LANE_SOLVED || lane->status == LANE_EXHAUSTED ||
         lane->status == LANE_STOPPED;
}

static void retire(Lane *lane) {
  lane_clear(lane);
  lane->status = LANE_RETIRED;
}

// The largest lane pays for a lack of memory. The one that met it starts again if it is another.
static void shed_memory(Race *race, Lane *starved) {
  Lane *largest = starved;
  for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++)
    if (!has_finished(lane) && lane->arena.size > largest->arena.size)
      largest = lane;
  lane_clear(starved);
  retire(largest);
}

static bool has_other_model(const Race *race, const Lane *lane) {
  for (int i = 0; i < race->lane_count; i++)
    if (race->lanes[i].model != lane->model && race->lanes[i].status != LANE_RETIRED)
      return true;
  return false;
}

static bool has_proof(const Race *race, const Lane *lane) {
  return lane->model == race->request->model && lane->model->incomplete == NONE &&
         !lane->engine.cut_off;
}

// Deals with how a lane's turn went, and tells whether that ends the race.
static bool review_turn(Race *race, Lane *lane) {
  if (lane->status == LANE_OUT_OF_MEMORY)
    shed_memory(race, lane);
  if (lane->status == LANE_STALLED)
    retire(lane);
  // That one of the two models has no plan need not mean that the other has none.
  if (lane->status == LANE_EXHAUSTED && !has_proof(race, lane) && has_other_model(race, lane)) {
    const Model *model = lane->model;
    race->model_exhausted |= model == race->request->model;
    for (Lane *other = race->lanes; other < race->lanes + race->lane_count; other++)
      if (other->model == model)
        retire(other);
  }
  return has_finished(lane);
}

// Lanes that never end by themselves go on alone only if they were asked to.
static bool is_worth_running(const Race *race) {
  bool all_present = true;
  for (int i = 0; i < race->lane_count; i++)
    if (race->lanes[i].status == LANE_RETIRED)
      all_present = false;
    else if (!race->lanes[i].strategy->incomplete)
      return true;
  return all_present;
}

// While fixed orders are still being tried, interleaving starts with a small share of the work.
static int handicap(const Race *race, const Lane *lane) {
  if (lane->model != race->request->model || !has_other_model(race, lane))
    return 0;
  int late =
      race->rounds_begun > TUNE_HANDICAP_ROUNDS ? race->rounds_begun - TUNE_HANDICAP_ROUNDS : 0;
  return late < TUNE_INTERLEAVING_HANDICAP ? TUNE_INTERLEAVING_HANDICAP - late : 0;
}

// Gives a turn to the next lane that has an opening, or else to all. False if none is left.
static bool begin_round(Race *race) {
  while (race->opened < race->lane_count) {
    Lane *lane = &race->lanes[race->opened++];
    if (lane->strategy->opening > 0 && lane->status != LANE_RETIRED) {
      lane_begin_opening(lane, lane->strategy->opening >> handicap(race, lane));
      return true;
    }
  }
  for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++)
    lane_begin_round(lane, ((int64_t)1 << race->round) >> handicap(race, lane));
  race->rounds_begun++;
  race->round += race->round < TUNE_LONGEST_TURN;
  return is_worth_running(race);
}

// Takes the turns of a round at once, if that is asked for and possible.
static void run_on_threads(Race *race) {
  Lane *ready[MAX_LANES];
  int count = 0;
  for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++)
    if (lane_has_turn(lane))
      ready[count++] = lane;
  const SearchHooks *hooks = &race->request->hooks;
  bool has_hooks = hooks->order || hooks->prune || hooks->heuristic || hooks->observe;
  if (race->request->options.jobs == 1 || count < 2 || has_hooks)
    return;
  race->latest = race_counters(race);
  race->budget.poll = NULL;
  threads_take_turns(ready, count, race->request->options.jobs, poll_beside_threads);
  race->budget.poll = poll_alone;
}

static void line_up(Race *race) {
  Entrant entrants[MAX_LANES];
  int count = portfolio_choose(race->request, entrants);
  for (int i = 0; i < count; i++) {
    const Strategy *strategy = entrants[i].strategy;
    lane_init(&race->lanes[i], &race->budget, race->request, entrants[i].model, strategy);
    race->lanes[i].may_quit = count > 1 && strategy->may_stall;
  }
  race->lane_count = count;
  race->rounds_begun = 0;
  race->model_exhausted = false;
  race->opened = isfinite(race->request->bound) ? count : 0;
  race->round = race->patience < TUNE_LONGEST_TURN - TUNE_FIRST_TURN
                    ? TUNE_FIRST_TURN + (int)race->patience
                    : TUNE_LONGEST_TURN;
  atomic_store(&race->budget.stopped, false);
}

static SearchOutcome declare_winner(Race *race, Lane *winner) {
  for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++)
    if (lane != winner)
      lane_clear(lane);
  if (winner->status == LANE_EXHAUSTED && has_proof(race, winner) && isfinite(race->request->bound))
    race->past.bound = race->request->bound;
  if (winner->status == LANE_EXHAUSTED && winner->model != race->request->model)
    return race->model_exhausted ? SEARCH_CUT_OFF : SEARCH_OUT_OF_MEMORY;
  if (winner->status == LANE_EXHAUSTED)
    return winner->engine.cut_off ? SEARCH_CUT_OFF : SEARCH_EXHAUSTED;
  return winner->status == LANE_SOLVED ? SEARCH_FOUND : SEARCH_STOPPED;
}

SearchOutcome race_run(Race *race, int64_t slice, Lane **winner) {
  if (race->lane_count == 0) {
    if (race->past.bound > 0 && !is_cheaper(race->past.bound, race->request->bound))
      return SEARCH_EXHAUSTED;
    line_up(race);
    // A row of runs, each too short to poll by itself, must be stoppable too.
    if (race->past.work > 0)
      poll_alone(&race->budget);
    if (atomic_load(&race->budget.stopped))
      return SEARCH_STOPPED;
  }
  bool is_sliced = slice < INT64_MAX;
  do {
    if (!is_sliced)
      run_on_threads(race);
    for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++) {
      if (lane_has_turn(lane) && slice > 0)
        slice -= lane_run(lane, slice) * is_sliced;
      if (lane_has_turn(lane))
        return SEARCH_PAUSED;
      if (review_turn(race, lane))
        return declare_winner(race, *winner = lane);
    }
  } while (begin_round(race));
  return SEARCH_OUT_OF_MEMORY;
}
