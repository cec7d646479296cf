#include "search/strategy/greedy.h"

#include "search/heuristic/distance.h"
#include "search/heuristic/novelty.h"
#include "search/heuristic/relaxed_plan.h"
#include "search/prune/lookahead.h"

static Rank rank_by_novelty(Engine *engine, void *data, const Node *node, const Parent *parent) {
  const double outweighs_any_distance = 1e12;
  int width = novelty_width(engine, data, node, parent->node->snapshot);
  return (Rank){width * outweighs_any_distance + distance_in_steps(engine, node), node->length};
}

void *greedy_novelty_start(Engine *engine, int root) {
  return best_first_start(engine, root, rank_by_novelty, novelty_new(engine));
}

// Each measure ranks the open nodes in two queues: one of all, and one of the preferred.
typedef enum {
  BY_STEPS,   // of the relaxed plan
  BY_TARGETS, // the initial tasks and goals left, and then the actions that the current task needs
  MEASURES,
} Measure;

typedef struct {
  double of[MEASURES];
} Values;

typedef struct {
  Queue queue; // of indices in `Search.open`
  int64_t turns;
} Line;

typedef struct {
  int node;
  double detour;
} Successor;

typedef struct {
  Grounding *grounding;
  RelaxedPlan *plan;
  int root;
  bool is_prepared;
  VEC(Expansion) open; // one that was taken from any queue is done
  Line lines[MEASURES][2];
  Values best;
  HashMap offers; // how often a step has been queued with a value
  VEC(Successor) successors;
} Search;

// A plateau is often the same few steps in all their orders. So among nodes of one value, a step
// that has not been offered there yet comes first.
static int count_offer(Engine *engine, Search *search, Hash step, int line, double value) {
  int key[3] = {line};
  memcpy(key + 1, &value, sizeof value);
  bool added;
  int *count = hash_map_enter(engine->arena, &search->offers, hash_ints(step, key, 3), &added);
  *count = added ? 0 : *count + 1;
  return *count;
}

static void enqueue(Engine *engine, Search *search, Expansion expansion, Values values,
                    double detour, bool is_preferred) {
  const Node *node = engine_node(engine, expansion.node);
  Hash step = hash_ints((Hash){(uint64_t)node->op->id, 0}, engine_bindings(engine, node),
                        node->op->routine->slot_count);
  for (int measure = 0; measure < MEASURES; measure++) {
    Rank rank = {isinf(detour) ? INFINITY : values.of[measure], 0};
    if (isfinite(rank.first))
      rank.second =
          detour + count_offer(engine, search, step, 2 * measure + is_preferred, rank.first);
    for (int kind = 0; kind <= is_preferred; kind++)
      queue_push(engine->arena, &search->lines[measure][kind].queue, rank, search->open.count);
    meter_charge(&engine->meter, 10);
  }
  PUSH(engine->arena, search->open, expansion);
}

void *greedy_relaxed_start(Engine *engine, int root) {
  Search *search = NEW(engine->arena, Search, 1);
  search->root = root;
  search->grounding = agenda_grounding(engine);
  for (int measure = 0; measure < MEASURES; measure++)
    search->best.of[measure] = INFINITY;
  enqueue(engine, search, (Expansion){.node = root}, search->best, 0, false);
  return search;
}

// The queue whose turn it is, or NULL if all are empty.
static Line *next_line(Search *search) {
  Line *next = NULL;
  for (int measure = 0; measure < MEASURES; measure++)
    for (Line *line = search->lines[measure]; line < search->lines[measure] + 2; line++)
      if (line->queue.entries.count > 0 && (!next || line->turns < next->turns))
        next = line;
  return next;
}

static void make_successors(Engine *engine, Search *search, Expansion *expansion) {
  int64_t until = engine->meter.work + TUNE_BATCH_WORK;
  search->successors.count = 0;
  while (expansion->phase != PHASE_DONE && search->successors.count < TUNE_SIBLINGS &&
         engine->meter.work < until) {
    int node = successors_next(engine, expansion);
    if (node != NONE)
      PUSH(engine->arena, search->successors, (Successor){node, 0});
  }
}

// A decomposition brings steps that the relaxed plan could skip, and so a hill before every action.
// BY_TARGETS has no such hills, as it counts only the actions that achieve conditions.
static Values evaluate(Engine *engine, Search *search, const Node *node) {
  const double outweighs_any_plan = 1e9;
  engine_visit(engine, node);
  RelaxedSize size = relaxed_plan_find(search->plan, node);
  Values values;
  values.of[BY_STEPS] = size.steps;
  values.of[BY_TARGETS] =
      (size.later + lookahead_debt(engine, node)) * outweighs_any_plan + size.current;
  bool is_progress = false;
  for (int measure = 0; measure < MEASURES; measure++) {
    is_progress |= values.of[measure] < search->best.of[measure];
    search->best.of[measure] = fmin(search->best.of[measure], values.of[measure]);
  }
  for (int measure = 0; measure < MEASURES && is_progress; measure++)
    search->lines[measure][true].turns -= TUNE_PREFERRED_BOOST;
  return values;
}

// Only a node with a choice is evaluated, and its successors get its values. Those that stray least
// from its relaxed plan are preferred.
static void expand(Engine *engine, Search *search, Expansion expansion) {
  make_successors(engine, search, &expansion);
  for (int run = 0;
       run < TUNE_FORCED_RUN && expansion.phase == PHASE_DONE && search->successors.count == 1;
       run++) {
    expansion = (Expansion){.node = search->successors.items[0].node};
    make_successors(engine, search, &expansion);
  }
  if (search->successors.count == 0 && expansion.phase == PHASE_DONE)
    return;
  const Node *node = engine_node(engine, expansion.node);
  Values values = evaluate(engine, search, node);
  double least = INFINITY;
  EACH (Successor, successor, search->successors) {
    successor->detour =
        isinf(values.of[BY_STEPS])
            ? INFINITY
            : relaxed_plan_detour(search->plan, node, engine_node(engine, successor->node));
    least = fmin(least, successor->detour);
  }
  least = isinf(least) ? 0 : least;
  EACH (const Successor, successor, search->successors)
    enqueue(engine, search, (Expansion){.node = successor->node}, values, successor->detour - least,
            successor->detour == least);
  if (expansion.phase != PHASE_DONE)
    enqueue(engine, search, expansion, values, 0, false);
}

static Progress prepare(Engine *engine, Search *search, int64_t until) {
  if (search->plan) {
    search->is_prepared =
        relaxed_plan_prepare(search->plan, engine_node(engine, search->root), until);
    return PROGRESS_PAUSED;
  }
  GroundingStatus status = grounding_advance(search->grounding, until);
  if (status != GROUNDING_UNDER_WAY)
    search->plan = relaxed_plan_new(search->grounding);
  return status == GROUNDING_OUTGROWN ? PROGRESS_STALLED : PROGRESS_PAUSED;
}

Progress greedy_relaxed_advance(Engine *engine, void *data, int64_t until) {
  Search *search = data;
  if (!search->is_prepared)
    return prepare(engine, search, until);
  for (Line *line; engine->solution == NONE && (line = next_line(search));) {
    if (engine->meter.work >= until)
      return PROGRESS_PAUSED;
    Expansion *open = &search->open.items[queue_pop(&line->queue).item];
    Expansion expansion = *open;
    meter_charge(&engine->meter, 8);
    if (expansion.phase == PHASE_DONE)
      continue;
    open->phase = PHASE_DONE;
    line->turns++;
    expand(engine, search, expansion);
  }
  return engine->solution == NONE ? PROGRESS_EXHAUSTED : PROGRESS_SOLVED;
}
