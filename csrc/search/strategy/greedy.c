#include "search/strategy/greedy.h"

#include "search/heuristic/advice.h"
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
  BY_SUM,     // the additive cost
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
  int next;       // the node to expand before any in the queues, or NONE
  int forced_run; // how many in a row have had one successor
  bool is_prepared;
  VEC(Expansion) open; // one that was taken from any queue is done
  Line lines[MEASURES][2];
  Values best;
  Values values;     // of the node that was last evaluated
  bool is_following; // its relaxed plan
  Advice advice;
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

static void enqueue(Engine *engine, Search *search, Expansion expansion, double detour) {
  bool is_preferred = detour == 0;
  const Node *node = engine_node(engine, expansion.node);
  Hash step = hash_ints((Hash){(uint64_t)node->op->id, 0}, engine_bindings(engine, node),
                        node->op->routine->slot_count);
  for (int measure = 0; measure < MEASURES; measure++) {
    Rank rank = {isinf(detour) ? INFINITY : search->values.of[measure], 0};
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
  search->next = root;
  search->advice.grounding = search->grounding = agenda_grounding(engine);
  for (int measure = 0; measure < MEASURES; measure++)
    search->best.of[measure] = INFINITY;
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
      PUSH(engine->arena, search->successors, (Successor){node, .detour = 1});
  }
}

// A decomposition brings steps that the relaxed plan could skip, and so a hill before every action.
// BY_TARGETS has no such hills, as it counts only the actions that achieve conditions.
static void evaluate(Engine *engine, Search *search, const Node *node) {
  const double outweighs_any_plan = 1e9;
  engine_visit(engine, node);
  RelaxedSize size = relaxed_plan_find(search->plan, node);
  Values values;
  values.of[BY_STEPS] = size.steps;
  values.of[BY_SUM] = size.additive;
  values.of[BY_TARGETS] =
      (size.later + lookahead_debt(engine, node)) * outweighs_any_plan + size.current;
  bool is_progress = false;
  for (int measure = 0; measure < MEASURES; measure++) {
    is_progress |= values.of[measure] < search->best.of[measure];
    search->best.of[measure] = fmin(search->best.of[measure], values.of[measure]);
  }
  for (int measure = 0; measure < MEASURES && is_progress; measure++)
    search->lines[measure][true].turns -= TUNE_PREFERRED_BOOST;
  search->values = values;
  search->is_following = is_progress;
  if (search->is_following)
    advice_start(&search->advice, relaxed_plan_operators(search->plan));
}

// The successor with which the relaxed plan goes on, or NONE.
static int advised_successor(Engine *engine, Search *search, const Node *node) {
  int advised = NONE;
  double least = INFINITY;
  engine_visit(engine, node);
  for (int i = 0; i < search->successors.count && search->is_following; i++) {
    int successor = search->successors.items[i].node;
    double rank = advice_rank(&search->advice, node, engine_node(engine, successor));
    advised = rank < least ? successor : advised;
    least = fmin(least, rank);
  }
  return advised;
}

// The successors that stray least from the relaxed plan get the detour zero, and are preferred.
static void find_detours(Engine *engine, Search *search, const Node *node) {
  double least = INFINITY;
  EACH (Successor, successor, search->successors) {
    successor->detour =
        isinf(search->values.of[BY_STEPS])
            ? INFINITY
            : relaxed_plan_detour(search->plan, node, engine_node(engine, successor->node));
    least = fmin(least, successor->detour);
  }
  EACH (Successor, successor, search->successors)
    successor->detour -= isinf(least) ? 0 : least;
}

// Queues the successors in hand with the last values, and returns one to go on with, or NONE.
static int branch(Engine *engine, Search *search, Expansion expansion) {
  const Node *node = engine_node(engine, expansion.node);
  int advised = advised_successor(engine, search, node);
  if (advised == NONE) {
    evaluate(engine, search, node);
    find_detours(engine, search, node);
    advised = advised_successor(engine, search, node);
  }
  EACH (const Successor, successor, search->successors)
    if (successor->node != advised)
      enqueue(engine, search, (Expansion){.node = successor->node}, successor->detour);
  if (expansion.phase != PHASE_DONE)
    enqueue(engine, search, expansion, 1);
  return advised;
}

// Only a node with a choice is evaluated, and not even that while a plan is being followed.
// Returns the successor to go on with at once, or NONE.
static int expand(Engine *engine, Search *search, Expansion expansion) {
  make_successors(engine, search, &expansion);
  bool is_forced = expansion.phase == PHASE_DONE && search->successors.count <= 1;
  if (is_forced && search->successors.count == 0)
    return NONE;
  search->forced_run = is_forced ? search->forced_run + 1 : 0;
  int next = is_forced && search->forced_run % TUNE_FORCED_RUN != 0
                 ? search->successors.items[0].node
                 : branch(engine, search, expansion);
  if (next != NONE && search->is_following)
    advice_follow(&search->advice, engine_node(engine, expansion.node), engine_node(engine, next));
  return next;
}

// Takes the next node from the queues. It is done if they are empty.
static Expansion dequeue(Engine *engine, Search *search) {
  search->is_following = false;
  search->forced_run = 0;
  for (Line *line; (line = next_line(search));) {
    Expansion *open = &search->open.items[queue_pop(&line->queue).item];
    Expansion expansion = *open;
    meter_charge(&engine->meter, 8);
    open->phase = PHASE_DONE;
    if (expansion.phase != PHASE_DONE) {
      line->turns++;
      return expansion;
    }
  }
  return (Expansion){.phase = PHASE_DONE};
}

static Progress prepare(Engine *engine, Search *search, int64_t until) {
  if (search->plan) {
    search->is_prepared =
        relaxed_plan_prepare(search->plan, engine_node(engine, search->next), until);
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
  while (engine->solution == NONE) {
    if (engine->meter.work >= until)
      return PROGRESS_PAUSED;
    Expansion expansion =
        search->next == NONE ? dequeue(engine, search) : (Expansion){.node = search->next};
    if (expansion.phase == PHASE_DONE)
      return PROGRESS_EXHAUSTED;
    search->next = expand(engine, search, expansion);
  }
  return PROGRESS_SOLVED;
}
