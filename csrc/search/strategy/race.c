#include "search/strategy/race.h"

#include <math.h>

#include "search/strategy/portfolio.h"

SearchCounters race_counters(const Race *race) {
  SearchCounters total = race->past;
  for (int i = 0; i < race->lane_count; i++) {
    const SearchCounters *part = &race->lanes[i].engine.counters;
    int64_t longest = total.longest_prefix;
#define X(name, description) total.name += part->name;
    SEARCH_COUNTERS(X)
#undef X
    total.longest_prefix = part->longest_prefix > longest ? part->longest_prefix : longest;
  }
  return total;
}

void race_close(Race *race) {
  race->past = race_counters(race);
  while (race->lane_count > 0)
    lane_clear(&race->lanes[--race->lane_count]);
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

// Deals with how a lane's turn went, and tells whether that ends the race.
static bool review_turn(Race *race, Lane *lane) {
  if (lane->status == LANE_OUT_OF_MEMORY)
    shed_memory(race, lane);
  if (lane->status == LANE_STALLED)
    retire(lane);
  return has_finished(lane);
}

static Lane *run_openings(Race *race) {
  for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++)
    if (lane->strategy->opening > 0) {
      lane_take_turn(lane, lane->strategy->opening);
      if (review_turn(race, lane))
        return lane;
    }
  return NULL;
}

static Lane *run_round(Race *race, int64_t work) {
  Lane *ready[MAX_LANES];
  int count = 0;
  for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++)
    if (lane->status != LANE_RETIRED)
      ready[count++] = lane;
  int jobs = race->request->options.jobs;
  race->latest = race_counters(race);
  race->budget.poll = NULL;
  bool threaded =
      jobs > 1 && count > 1 && threads_take_turns(ready, count, work, jobs, poll_beside_threads);
  race->budget.poll = poll_alone;
  for (int i = 0; i < count; i++) {
    if (!threaded && ready[i]->status != LANE_RETIRED)
      lane_take_turn(ready[i], work);
    if (review_turn(race, ready[i]))
      return ready[i];
  }
  return NULL;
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

static void line_up(Race *race) {
  const Strategy *strategies[MAX_LANES];
  int count = portfolio_choose(race->request, strategies);
  for (int i = 0; i < count; i++) {
    lane_init(&race->lanes[i], &race->budget, race->request, strategies[i]);
    race->lanes[i].may_quit = count > 1 && strategies[i]->may_stall;
  }
  race->lane_count = count;
  race->budget.poll = poll_alone;
  atomic_store(&race->budget.stopped, false);
}

Lane *race_run(Race *race, unsigned patience) {
  line_up(race);
  // A row of runs, each too short to poll by itself, must be stoppable too.
  if (race->past.work > 0)
    poll_alone(&race->budget);
  if (atomic_load(&race->budget.stopped)) {
    race->lanes[0].status = LANE_STOPPED;
    return race->lanes;
  }
  Lane *first = isfinite(race->request->bound) ? NULL : run_openings(race);
  for (unsigned turn = TUNE_FIRST_TURN + patience; !first && is_worth_running(race); turn++)
    first = run_round(race, (int64_t)1 << (turn < TUNE_LONGEST_TURN ? turn : TUNE_LONGEST_TURN));
  for (Lane *lane = race->lanes; lane < race->lanes + race->lane_count; lane++)
    if (lane != first)
      lane_clear(lane);
  return first;
}
