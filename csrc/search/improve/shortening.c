#include "search/improve/shortening.h"

#include "search/prune/duplicates.h"
#include "search/strategy/guided.h"

static const Strategy strategy = {"improve", IMPROVER_POLICY, .start = NULL};

void shortening_init(Shortening *shortening, Budget *budget, const Request *request) {
  lane_init(&shortening->lane, budget, request, request->model, &strategy);
  lane_init(&shortening->keeper, budget, request, request->model, NULL);
}

bool shortening_is_wanted(const Request *request) {
  const SearchOptions *options = &request->options;
  return options->shorten && options->algorithm == SEARCH_AUTO && !request->hooks.order &&
         !request->hooks.prune && !guided_is_asked(request);
}

typedef struct {
  Shortening *shortening;
  Engine *source;
  int goal;
} Recording;

static void record(Lane *keeper, void *context) {
  Recording *job = context;
  script_record(job->source, job->goal, &keeper->arena, &job->shortening->script);
}

// Both lanes allocate, and either may run out.
static void record_guarded(Lane *source, void *context) {
  (void)source;
  lane_protect(&((Recording *)context)->shortening->keeper, record, context);
}

static void forget_script(Shortening *shortening) {
  lane_clear(&shortening->keeper);
  shortening->script = (Script){0};
}

static void keep_script(Shortening *shortening, Lane *source, int goal) {
  forget_script(shortening);
  Recording job = {shortening, &source->engine, goal};
  if (!lane_protect(source, record_guarded, &job) || shortening->keeper.status != LANE_IDLE)
    forget_script(shortening);
}

static int64_t steps_up_to(double steps, int most) {
  return (int64_t)fmin(fmax(steps, 0), most);
}

// It must pay for enough searches to tell whether the plan is poor. That takes no more in a very
// long plan than in a long one, and is likelier where the tasks and the goal do not explain the
// length. Only the winner's work counts, as that of the other lanes depends on the number of
// threads.
static int64_t first_balance(const Engine *winner, int steps) {
  const Program *program = &winner->program;
  double least = program->root.ops.items->rest.steps +
                 TUNE_STEPS_PER_TARGET * program_goal(program)->tests.count;
  return TUNE_SHORTEN_BASE + winner->meter.work / TUNE_SHORTEN_SEARCH_PART +
         TUNE_SHORTEN_FOR_STEP * steps_up_to(steps, TUNE_SHORTEN_MOST_STEPS) +
         TUNE_SHORTEN_FOR_SURPLUS *
             steps_up_to(steps - TUNE_SURPLUS_FACTOR * least, TUNE_MOST_SURPLUS);
}

void shortening_begin(Shortening *shortening, Lane *winner, Plan *plan) {
  Engine *engine = &winner->engine;
  const Node *goal = engine_node(engine, engine->solution);
  bool is_forced = goal->depth > TUNE_FORCED_DEPTH && engine_failures(engine) == 0;
  if (is_forced || !improver_has_room(engine, goal->cost))
    forget_script(shortening);
  else
    keep_script(shortening, winner, engine->solution);
  shortening->balance = first_balance(engine, shortening->script.steps.count);
  shortening->lane.model = winner->model;
  shortening->improver = NULL;
  shortening->report = (ShorteningReport){plan->cost, false};
  shortening->has_plan = true;
  shortening->first = *plan;
  *plan = (Plan){.arena.allocator = plan->arena.allocator};
}

typedef struct {
  Shortening *shortening;
  int64_t slice;
  bool has_more;
} Shift;

static void work(Lane *lane, void *context) {
  Shift *job = context;
  Shortening *shortening = job->shortening;
  Engine *engine = &lane->engine;
  int64_t done = engine->meter.work;
  if (lane->status == LANE_IDLE) {
    lane_start_engine(lane);
    successors_start(engine);
    shortening->improver = improver_new(engine, &shortening->script, shortening->balance);
  }
  int64_t until = job->slice > INT64_MAX - done ? INT64_MAX : done + job->slice;
  job->has_more = shortening->improver && improver_advance(shortening->improver, until);
}

bool shortening_run(Shortening *shortening, int64_t slice) {
  Shift job = {shortening, slice, false};
  return shortening->script.steps.count > 0 &&
         (slice <= 0 || (lane_protect(&shortening->lane, work, &job) && job.has_more));
}

// The nodes of the best plan are whole even if the lane was left in the middle of a step, and
// making a plan needs nothing else. No limit on time may stop that.
static bool harvest(Shortening *shortening, int goal, Plan *plan) {
  Lane *lane = &shortening->lane;
  lane->status = LANE_SOLVED;
  lane->engine.meter.next_poll = INT64_MAX;
  successors_forget(&lane->engine);
  if (lane_make_plan(lane, goal, plan) != SEARCH_FOUND)
    return false;
  shortening->report.was_gaining = improver_was_gaining(shortening->improver);
  keep_script(shortening, lane, goal);
  return true;
}

const Script *shortening_end(Shortening *shortening, Plan *plan) {
  int best = shortening->improver ? improver_best(shortening->improver) : NONE;
  if (best == NONE || !harvest(shortening, best, plan)) {
    *plan = shortening->first;
    shortening->has_plan = false;
  }
  shortening_abandon(shortening);
  return shortening->script.steps.count > 0 ? &shortening->script : NULL;
}

void shortening_abandon(Shortening *shortening) {
  if (shortening->has_plan)
    arena_release(&shortening->first.arena);
  shortening->has_plan = false;
  shortening->improver = NULL;
  lane_clear(&shortening->lane);
}

void shortening_free(Shortening *shortening) {
  shortening_abandon(shortening);
  forget_script(shortening);
}
