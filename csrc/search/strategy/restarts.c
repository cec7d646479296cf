#include "search/strategy/restarts.h"

#include "search/prune/lookahead.h"
#include "search/prune/reservations.h"

// Where the work on one operation of the initial network starts.
typedef struct {
  int node;
  Extent extent;
} Checkpoint;

typedef struct {
  VEC(Checkpoint) checkpoints; // the last is under way
  VEC(Expansion) stack;
  int best, best_debt; // the attempt's best end so far, or NONE
  int64_t deadline;    // in work
  int64_t timeouts;    // of the attempts on Luby's schedule
  int64_t sprints;     // how many short attempts are due before the next of those
  bool guessing;
  bool hasty; // take the first end of each task, as the best may always lead nowhere
} Restarts;

// 1, 1, 2, 1, 1, 2, 4, ...: within a logarithm of the best fixed length of restarts, whatever that
// is (Luby, Sinclair and Zuckerman 1993).
static int64_t luby(int64_t index) {
  for (;;) {
    int64_t power = 1;
    while (2 * power - 1 < index)
      power *= 2;
    if (2 * power - 1 == index)
      return power;
    index -= power - 1;
  }
}

static void begin_attempt(Engine *engine, Restarts *search) {
  Checkpoint last = LAST(search->checkpoints);
  successors_forget(engine);
  engine_rewind(engine, last.extent, last.node);
  engine->order_seed = random_next(&engine->random);
  search->deadline =
      engine->meter.work +
      (search->sprints > 0 ? TUNE_SPRINT_WORK : TUNE_RESTART_UNIT * luby(search->timeouts + 1));
  search->best = NONE;
  search->stack.count = 0;
  PUSH(engine->arena, search->stack, (Expansion){.node = last.node});
}

static void commit(Engine *engine, Restarts *search, int node) {
  PUSH(engine->arena, search->checkpoints, (Checkpoint){node, engine_extent(engine)});
  begin_attempt(engine, search);
}

void *restarts_start(Engine *engine, int root) {
  Restarts *search = NEW(engine->arena, Restarts, 1);

  engine->joiner.random = &engine->random;
  commit(engine, search, root);
  return search;
}

static void offer_end(Engine *engine, Restarts *search, int node) {
  int debt = lookahead_debt(engine, engine_node(engine, node));
  if (search->best == NONE || debt < search->best_debt) {
    search->best = node;
    search->best_debt = debt;
  }
  if (debt == 0 || search->hasty)
    commit(engine, search, node);
}

// An attempt that guessed or ran out of time may only have been unlucky, so its task mostly gets
// another go.
static void go_back(Engine *engine, Restarts *search) {
  engine->counters.restarts++;
  bool exhausted = search->stack.count == 0;
  // Where luck decides, many short attempts beat a long one, and Luby's schedule gives them less
  // and less of the time. So each long attempt that fails is followed by some.
  if (!exhausted && search->sprints > 0)
    search->sprints--;
  else if (!exhausted)
    search->sprints = TUNE_SPRINTS * (luby(++search->timeouts) - 1);
  if ((exhausted && !search->guessing) || random_below(&engine->random, TUNE_RETREAT_ODDS) == 0)
    search->checkpoints.count -= random_below(&engine->random, search->checkpoints.count);
  search->hasty = random_below(&engine->random, TUNE_HASTY_ODDS) == 0;
  if (engine->reservations && engine->request->options.guesses) {
    search->guessing = random_below(&engine->random, TUNE_SOBER_ODDS) > 0;
    reservations_guess(engine->reservations, search->guessing ? &engine->random : NULL);
  }
  begin_attempt(engine, search);
}

Progress restarts_advance(Engine *engine, void *data, int64_t until) {
  Restarts *search = data;
  while (engine->solution == NONE && engine->meter.work < until) {
    if (search->stack.count == 0 || engine->meter.work >= search->deadline) {
      if (search->best != NONE)
        commit(engine, search, search->best);
      else
        go_back(engine, search);
      meter_charge(&engine->meter, 64);
      continue;
    }
    int node = successors_next(engine, &LAST(search->stack));
    search->stack.count -= LAST(search->stack).phase == PHASE_DONE;
    if (node != NONE && engine_node(engine, node)->op->routine == &engine->program.root)
      offer_end(engine, search, node);
    else if (node != NONE)
      PUSH(engine->arena, search->stack, (Expansion){.node = node});
  }
  return engine->solution == NONE ? PROGRESS_PAUSED : PROGRESS_SOLVED;
}
