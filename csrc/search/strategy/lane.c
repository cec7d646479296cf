#include "search/strategy/lane.h"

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
  longjmp(lane->escape, 1);
}

static void fail(Allocator *self) {
  leave((Lane *)self, LANE_OUT_OF_MEMORY);
}

static void poll(Meter *meter) {
  Lane *lane = (Lane *)((Engine *)meter)->arena->allocator;
  if (lane->budget->poll)
    lane->budget->poll(lane->budget);
  if (atomic_load(&lane->budget->stopped))
    leave(lane, LANE_STOPPED);
  if (lane->may_quit && lane->status != LANE_SOLVED &&
      meter->work > lane->granted + TUNE_MAX_OVERRUN)
    leave(lane, LANE_STALLED);
}

void lane_init(Lane *lane, Budget *budget, const Request *request, const Strategy *strategy) {
  *lane = (Lane){.allocator = {resize, fail}, .budget = budget, .request = request};
  lane->strategy = strategy;
  lane->arena.allocator = &lane->allocator;
}

bool lane_protect(Lane *lane, void (*job)(Lane *lane, void *context), void *context) {
  if (setjmp(lane->escape))
    return false;
  job(lane, context);
  return true;
}

static void begin(Lane *lane) {
  Engine *engine = &lane->engine;
  *engine = (Engine){.meter = {.next_poll = TUNE_WORK_BETWEEN_POLLS, .poll = poll},
                     .request = lane->request,
                     .policy = lane->strategy->policy,
                     .arena = &lane->arena,
                     .counters = engine->counters,
                     .random = random_scramble(lane->request->options.seed)};
  engine_init(engine);
  lane->data = lane->strategy->start(engine, successors_start(engine));
}

// A lane that has hardly ever had to back up is most likely on its way through a long plan.
static int extra_turns(const Lane *lane) {
  bool cruising =
      engine_failures(&lane->engine) * TUNE_CRUISING_NODES < lane->engine.counters.nodes;
  return cruising ? lane->strategy->cruising_turns : lane->strategy->extra_turns;
}

static void take_turn(Lane *lane, void *context) {
  Engine *engine = &lane->engine;
  if (lane->status == LANE_IDLE)
    begin(lane);
  int64_t start = engine->meter.work;
  Progress progress = PROGRESS_PAUSED;
  for (int turn = 0; progress == PROGRESS_PAUSED && turn <= extra_turns(lane); turn++) {
    lane->granted += *(int64_t *)context;
    progress = lane->strategy->advance(engine, lane->data, lane->granted);
  }
  engine->counters.work += engine->meter.work - start;
  lane->status = progress == PROGRESS_PAUSED   ? LANE_PAUSED
                 : progress == PROGRESS_SOLVED ? LANE_SOLVED
                                               : LANE_EXHAUSTED;
}

void lane_take_turn(Lane *lane, int64_t work) {
  lane_protect(lane, take_turn, &work);
}

void lane_clear(Lane *lane) {
  arena_release(&lane->arena);
  lane->granted = 0;
  lane->status = LANE_IDLE;
}
