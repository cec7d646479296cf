#include "search/strategy/lane.h"

#include "search/expand/replay.h"

static void *resize(Allocator *self, void *block, size_t old_size, size_t new_size) {
  Budget *budget = ((Lane *)self)->budget;
  size_t growth = new_size - old_size; // wraps around for a loss
  size_t used = atomic_fetch_add(&budget->memory_used, growth) + growth;
  bool allowed = new_size <= old_size || budget->memory_limit == 0 || used <= budget->memory_limit;
  block = allowed ? budget->allocator->resize(budget->allocator, block, old_size, new_size) : NULL;
  if (!block && new_size > 0)
    atomic_fetch_sub(&budget->memory_used, growth);
  return block;
}

static _Noreturn void leave(Lane *lane, LaneStatus status) {
  lane->status = status;
  lane->engine.meter.next_poll = 0; // a job that this one is part of ends too
  longjmp(*lane->escape, 1);
}

static void fail(Allocator *self) {
  leave((Lane *)self, LANE_OUT_OF_MEMORY);
}

static bool was_left(const Lane *lane) {
  return lane->status == LANE_STOPPED || lane->status == LANE_OUT_OF_MEMORY ||
         lane->status == LANE_STALLED;
}

static void poll(Meter *meter) {
  Lane *lane = lane_of((Engine *)meter);
  if (was_left(lane))
    leave(lane, lane->status);
  if (lane->budget->poll)
    lane->budget->poll(lane->budget);
  if (atomic_load(&lane->budget->stopped))
    leave(lane, LANE_STOPPED);
  if (lane->may_quit && lane->status != LANE_SOLVED &&
      meter->work > lane->granted + TUNE_MAX_OVERRUN)
    leave(lane, LANE_STALLED);
}

void lane_init(Lane *lane, Budget *budget, const Request *request, const Model *model,
               const Strategy *strategy) {
  *lane = (Lane){.allocator = {resize, fail}, .budget = budget, .request = request};
  lane->model = model;
  lane->strategy = strategy;
  lane->turns_taken = NONE;
  lane->arena.allocator = &lane->allocator;
}

bool lane_protect(Lane *lane, void (*job)(Lane *lane, void *context), void *context) {
  if (was_left(lane))
    return false;
  jmp_buf escape;
  jmp_buf *outer = lane->escape;
  lane->escape = &escape;
  if (!setjmp(escape))
    job(lane, context);
  lane->escape = outer;
  return !was_left(lane);
}

SearchOutcome lane_try(Lane *lane, void (*job)(Lane *lane, void *context), void *context) {
  if (lane_protect(lane, job, context))
    return SEARCH_FOUND;
  return lane->status == LANE_STOPPED ? SEARCH_STOPPED : SEARCH_OUT_OF_MEMORY;
}

void lane_start_engine(Lane *lane) {
  Engine *engine = &lane->engine;
  *engine = (Engine){.meter = {.next_poll = TUNE_WORK_BETWEEN_POLLS, .poll = poll},
                     .request = lane->request,
                     .model = lane->model,
                     .name = lane->strategy->name,
                     .policy = lane->strategy->policy,
                     .arena = &lane->arena,
                     .counters = engine->counters,
                     .random = random_scramble(lane->request->options.seed)};
  engine_init(engine);
  lane->status = LANE_PAUSED;
}

// A lane that has hardly ever had to back up is most likely on its way through a long plan.
static int extra_turns(const Lane *lane) {
  bool cruising =
      engine_failures(&lane->engine) * TUNE_CRUISING_NODES < lane->engine.counters.nodes;
  return cruising ? lane->strategy->cruising_turns : lane->strategy->extra_turns;
}

// Tells whether the lane has work left in this round.
static bool grant_turn(Lane *lane) {
  const Engine *engine = &lane->engine;
  if (lane->review > 0 && engine->meter.work >= lane->review) {
    lane->review = engine->meter.work + lane->strategy->patience;
    if (engine->counters.longest_prefix == lane->furthest) {
      lane->granted = engine->meter.work;
      lane->turns_taken = NONE;
      return false;
    }
    lane->furthest = engine->counters.longest_prefix;
  }
  while (lane->engine.meter.work >= lane->granted) {
    if (lane->turns_taken > extra_turns(lane)) {
      lane->turns_taken = NONE;
      return false;
    }
    lane->turns_taken++;
    lane->granted += lane->turn;
  }
  return true;
}

static void run(Lane *lane, void *context) {
  Meter *meter = &lane->engine.meter;
  int64_t slice = *(int64_t *)context;
  if (lane->status == LANE_IDLE) {
    lane_start_engine(lane);
    lane->data = lane->strategy->start(&lane->engine, successors_start(&lane->engine));
  }
  int64_t end = slice > INT64_MAX - meter->work ? INT64_MAX : meter->work + slice;
  while (lane->status == LANE_PAUSED && grant_turn(lane) && meter->work < end) {
    int64_t until = lane->review > 0 && lane->review < lane->granted ? lane->review : lane->granted;
    Progress progress =
        lane->strategy->advance(&lane->engine, lane->data, end < until ? end : until);
    if (progress == PROGRESS_STALLED && lane->may_quit && !was_left(lane))
      lane->status = LANE_STALLED;
    else if ((progress == PROGRESS_SOLVED || progress == PROGRESS_EXHAUSTED) && !was_left(lane))
      lane->status = progress == PROGRESS_SOLVED ? LANE_SOLVED : LANE_EXHAUSTED;
  }
}

void lane_begin_round(Lane *lane, int64_t work) {
  lane->turn = work;
  lane->turns_taken = 0;
  lane->review = 0;
}

void lane_begin_opening(Lane *lane, int64_t work) {
  lane_begin_round(lane, work);
  lane->review = lane->strategy->patience;
}

int64_t lane_run(Lane *lane, int64_t slice) {
  int64_t before = lane->engine.meter.work;
  lane_protect(lane, run, &slice);
  return lane->engine.meter.work - before;
}

typedef struct {
  Arena scratch;
  int node;
  Plan *plan;
  bool is_tree;
} Harvest;

static void harvest(Lane *lane, void *context) {
  Harvest *job = context;
  job->is_tree = replay_path(&lane->engine, &job->scratch, job->node, job->plan);
}

SearchOutcome lane_make_plan(Lane *lane, int node, Plan *plan) {
  // The plan grows on the lane's account, so that a lack of memory comes back here.
  Harvest job = {.scratch.allocator = &lane->allocator, .node = node, .plan = plan};
  plan->arena.allocator = &lane->allocator;
  SearchOutcome outcome = lane_try(lane, harvest, &job);
  arena_release(&job.scratch);
  plan->arena.allocator = lane->budget->allocator;
  atomic_fetch_sub(&lane->budget->memory_used, plan->arena.size);
  if (outcome == SEARCH_FOUND && job.is_tree)
    return SEARCH_FOUND;
  arena_release(&plan->arena);
  *plan = (Plan){.arena = plan->arena};
  return outcome == SEARCH_FOUND ? SEARCH_BROKEN_MARKS : outcome;
}

SearchCounters lane_counters(const Lane *lane) {
  SearchCounters counters = lane->engine.counters;
  counters.work += lane->engine.meter.work;
  return counters;
}

void lane_clear(Lane *lane) {
  arena_release(&lane->arena);
  lane->engine.counters = lane_counters(lane);
  lane->engine.meter.work = lane->granted = 0;
  lane->turns_taken = NONE;
  lane->status = LANE_IDLE;
}
