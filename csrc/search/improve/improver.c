#include "search/improve/improver.h"

#include "search/improve/restart.h"
#include "search/improve/sweep.h"

typedef enum { TURN_REPLAN, TURN_ELIMINATE, TURN_RESTART, TURN_KINDS } TurnKind;

typedef struct {
  int64_t began; // by the meter
  double cost;   // of the plan then
} Milestone;

struct Improver {
  Engine *engine;
  Request request; // the engine's, with the cost of the best plan for its bound
  Track track;
  Sweep sweep;
  void *restart; // the weighted A* under way
  Extent extent; // before the turn
  Script found;  // room for a plan of that search
  int best;      // goal
  TurnKind kind; // of the turn under way, or the next
  bool is_in_turn;
  bool is_spent[TURN_KINDS];  // it has had its share for this plan
  bool is_futile[TURN_KINDS]; // and more work would not help it
  int steps_left[TURN_KINDS]; // that its last sweep had no work for; the next begins there
  bool is_optimal;
  int64_t effort;    // of the next sweep
  double weight;     // of the next restart
  int64_t limit;     // by the meter: where the balance ends
  int64_t share_end; // the same for this turn
  int64_t ceiling;   // which no gain moves
  VEC(Milestone) milestones;
};

static double best_cost(const Improver *improver) {
  return incumbent_goal(&improver->track.plan)->cost;
}

// With action costs, a plan of the least cost may still have needless actions that are free.
bool improver_has_room(const Engine *engine, double cost) {
  return engine->model->has_costs || is_cheaper(engine->program.root.ops.items->rest.cost, cost);
}

static void set_plan(Improver *improver, int goal) {
  Engine *engine = improver->engine;
  track_set_plan(&improver->track, goal);
  improver->request.bound = best_cost(improver);
  memset(improver->is_spent, 0, sizeof improver->is_spent);
  memset(improver->is_futile, 0, sizeof improver->is_futile);
  improver->is_optimal = !improver_has_room(engine, best_cost(improver));
}

Improver *improver_new(Engine *engine, const Script *plan, int64_t balance) {
  int goal = script_run(engine, script_root(engine), plan);
  if (goal == NONE || !engine_is_goal(engine_node(engine, goal)))
    return NULL;
  Improver *improver = NEW(engine->arena, Improver, 1);
  *improver = (Improver){engine, *engine->request, .best = NONE, .effort = TUNE_FIRST_EFFORT,
                         .weight = TUNE_FIRST_WEIGHT};
  engine->request = &improver->request;
  track_init(&improver->track, engine, &improver->request.bound);
  set_plan(improver, goal);
  improver->limit = engine->meter.work + balance;
  improver->ceiling = engine->meter.work + TUNE_SHORTEN_MOST;
  return improver;
}

static int64_t at_most(int64_t work, int64_t limit) {
  return work < limit ? work : limit;
}

// The work that a gain is worth, by its share of the plan's cost and by the actions in that share.
static int64_t reward(const Improver *improver, double gain) {
  double share = gain > 0 && best_cost(improver) > 0 ? fmin(gain / best_cost(improver), 1) : 0;
  int length = incumbent_goal(&improver->track.plan)->length;
  return (int64_t)(share * (TUNE_REWARD_FOR_ALL + (double)TUNE_REWARD_FOR_ACTION * length));
}

// A sweep may spend in advance what it is about to earn.
static int64_t turn_end(const Improver *improver) {
  double gain = improver->kind == TURN_RESTART ? 0 : improver->sweep.best_lead;
  return at_most(improver->share_end + reward(improver, gain), improver->ceiling);
}

static bool has_twins(const Incumbent *plan) {
  EACH (const Position, position, plan->positions)
    if (position->twin != NONE)
      return true;
  return false;
}

// False if the work or the techniques are used up.
static bool begin_turn(Improver *improver) {
  Engine *engine = improver->engine;
  int64_t balance = improver->limit - engine->meter.work;
  improver->is_spent[TURN_ELIMINATE] |= !has_twins(&improver->track.plan);
  int sharers = 0;
  for (TurnKind kind = 0; kind < TURN_KINDS; kind++)
    sharers += !improver->is_spent[kind];
  if (sharers == 0 || improver->is_optimal || balance < TUNE_SHORTEST_TURN)
    return false;
  while (improver->is_spent[improver->kind])
    improver->kind = (improver->kind + 1) % TURN_KINDS;
  PUSH(engine->arena, improver->milestones, (Milestone){engine->meter.work, best_cost(improver)});
  improver->is_in_turn = true;
  improver->share_end = engine->meter.work + balance / sharers;
  improver->extent = engine_extent(engine);
  if (improver->kind == TURN_RESTART) {
    improver->restart = restart_begin(&improver->track.plan, improver->weight);
    improver->weight = fmax(improver->weight / 2, 1);
  } else {
    int left = improver->steps_left[improver->kind];
    int size = incumbent_size(&improver->track.plan);
    sweep_begin(&improver->sweep, &improver->track,
                improver->kind == TURN_REPLAN ? SWEEP_REPLAN : SWEEP_ELIMINATE, improver->effort,
                left > 0 && left < size ? size - left : 0);
  }
  return true;
}

static void forget_turn(Improver *improver) {
  successors_forget(improver->engine);
  engine_rewind(improver->engine, improver->extent, incumbent_at(&improver->track.plan, 0)->node);
  improver->track.needs.suspects.count = 0;
}

static void end_turn(Improver *improver, int goal) {
  if (goal != NONE) {
    int64_t done = improver->engine->meter.work;
    double gain = best_cost(improver) - engine_node(improver->engine, goal)->cost;
    int64_t most =
        at_most(done + done / TUNE_BALANCE_DONE_PART + TUNE_BALANCE_MOST, improver->ceiling);
    improver->limit = at_most(improver->limit + reward(improver, gain), most);
    improver->best = goal;
    set_plan(improver, goal);
  }
  improver->is_in_turn = false;
  improver->kind = (improver->kind + 1) % TURN_KINDS;
}

static void advance_sweep(Improver *improver, int64_t until) {
  Sweep *sweep = &improver->sweep;
  const Meter *meter = &improver->engine->meter;
  while (!sweep->is_over && meter->work < turn_end(improver)) {
    if (meter->work >= until)
      return;
    sweep_step(sweep, at_most(1 + (turn_end(improver) - meter->work) / 2, TUNE_SHORTCUT_MOST));
  }
  bool came_through = sweep->is_over;
  improver->steps_left[improver->kind] =
      came_through ? 0 : incumbent_size(&improver->track.plan) - sweep->cursor.at.position;
  int goal = sweep_finish(sweep);
  if (goal == NONE)
    forget_turn(improver);
  bool goes_deeper = came_through && !sweep->was_thorough && improver->kind == TURN_REPLAN &&
                     improver->effort < TUNE_MOST_EFFORT;
  improver->is_spent[improver->kind] = !goes_deeper;
  improver->is_futile[improver->kind] = came_through && sweep->first == 0 && !goes_deeper;
  if (goes_deeper)
    improver->effort = at_most(improver->effort * TUNE_EFFORT_GROWTH, TUNE_MOST_EFFORT);
  end_turn(improver, goal);
}

static void advance_restart(Improver *improver, int64_t until) {
  Engine *engine = improver->engine;
  Progress progress =
      best_first_advance(engine, improver->restart, at_most(until, turn_end(improver)));
  if (progress == PROGRESS_PAUSED && engine->meter.work < turn_end(improver))
    return;
  if (progress == PROGRESS_SOLVED)
    script_record(engine, engine->solution, engine->arena, &improver->found);
  engine->solution = NONE;
  improver->is_optimal = progress == PROGRESS_EXHAUSTED;
  improver->is_spent[TURN_RESTART] = true;
  forget_turn(improver);
  end_turn(improver, progress == PROGRESS_SOLVED
                         ? script_run(engine, script_root(engine), &improver->found)
                         : NONE);
}

static void advance_turn(Improver *improver, int64_t until) {
  (improver->kind == TURN_RESTART ? advance_restart : advance_sweep)(improver, until);
}

bool improver_advance(Improver *improver, int64_t until) {
  while (improver->engine->meter.work < until) {
    if (!improver->is_in_turn && !begin_turn(improver))
      return false;
    advance_turn(improver, until);
  }
  return true;
}

int improver_best(const Improver *improver) {
  return improver->best;
}

bool improver_was_gaining(const Improver *improver) {
  const Engine *engine = improver->engine;
  if (improver->best == NONE || improver->is_optimal)
    return false;
  double cost = engine_node(engine, improver->best)->cost;
  int64_t halfway = (improver->milestones.items->began + engine->meter.work) / 2;
  if (engine->meter.work + TUNE_SHORTEST_TURN > improver->ceiling)
    halfway = 0;
  EACH (const Milestone, milestone, improver->milestones)
    if (milestone->began >= halfway)
      return 100 * (milestone->cost - cost) > TUNE_FAST_GAIN_PERCENT * milestone->cost;
  return false;
}

void *improver_lane_start(Engine *engine, int root) {
  (void)root;
  Improver *improver = improver_new(engine, engine->request->incumbent, 0);
  if (improver)
    improver->ceiling = INT64_MAX;
  return improver;
}

// Other lanes search the whole problem. The balance grows with the work that is done.
Progress improver_lane_advance(Engine *engine, void *data, int64_t until) {
  Improver *improver = data;
  while (improver && engine->meter.work < until) {
    improver->limit = 2 * engine->meter.work + TUNE_SHORTEN_BASE;
    memcpy(improver->is_spent, improver->is_futile, sizeof improver->is_spent);
    improver->is_spent[TURN_RESTART] = true;
    if (!improver->is_in_turn && !begin_turn(improver))
      return PROGRESS_STALLED;
    double cost = best_cost(improver);
    advance_turn(improver, until);
    if (is_cheaper(best_cost(improver), cost)) {
      engine->solution = improver->best;
      return PROGRESS_SOLVED;
    }
  }
  return improver ? PROGRESS_PAUSED : PROGRESS_STALLED;
}
