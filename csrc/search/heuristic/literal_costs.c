#include "search/heuristic/literal_costs.h"

#include <limits.h>

#include "support/queue.h"

// Sums can grow exponentially, so they are cut at MAX_COST.
enum { BUCKETS = 1 << 12, MAX_COST = INT_MAX / 4, UNREACHED = INT_MAX };

typedef struct {
  int missing; // conditions that are not settled
  int cost;    // its own, and that of the others
} Tally;

typedef struct {
  int cost, supporter;
} Reached;

typedef struct {
  int literal, next;
} Link;

struct LiteralCosts {
  Grounding *grounding;
  int literal_count, operator_count; // later literals belong to no operator
  int *first_reader, *readers;       // the operators that have a literal as a condition
  Ints unconditional;
  Tally *fresh, *tally; // by operator
  Reached *reached;     // by literal
  bool is_started;
  Hash state;
  Word *allowed;   // of the model's actions
  Ints *instances; // by these: their operators
  int level;       // no cost up to this will fall any more

  // The literals that wait to be settled: a list for each small cost, and a heap for the others.
  int buckets[BUCKETS];
  int buckets_end;
  VEC(Link) links; // the first ends all lists
  Queue far;
};

static void index_readers(LiteralCosts *costs) {
  const Grounding *grounding = costs->grounding;
  Arena *arena = grounding->engine->arena;
  int *first = costs->first_reader = NEW(arena, int, costs->literal_count + 1);
  for (int i = 0; i < costs->operator_count; i++) {
    Ints conditions = grounding_list(grounding, grounding->operators.items[i].conditions);
    costs->fresh[i] = (Tally){conditions.count, 1};
    EACH (const int, literal, conditions)
      first[*literal]++;
    const int *action = interner_key(&grounding->actions, grounding->operators.items[i].action);
    PUSH(arena, costs->instances[*action], i);
    if (conditions.count == 0)
      PUSH(arena, costs->unconditional, i);
  }
  for (int literal = 0; literal < costs->literal_count; literal++)
    first[literal + 1] += first[literal];
  costs->readers = NEW(arena, int, first[costs->literal_count]);
  for (int i = costs->operator_count - 1; i >= 0; i--) {
    Ints conditions = grounding_list(grounding, grounding->operators.items[i].conditions);
    EACH (const int, literal, conditions)
      costs->readers[--first[*literal]] = i;
  }
}

LiteralCosts *literal_costs_new(Grounding *grounding) {
  Engine *engine = grounding->engine;
  LiteralCosts *costs = NEW(engine->arena, LiteralCosts, 1);
  costs->grounding = grounding;
  if (grounding->status == GROUNDING_READY) {
    costs->literal_count = grounding->literals.count;
    costs->operator_count = grounding->operators.count;
  }
  costs->fresh = NEW(engine->arena, Tally, costs->operator_count + 1);
  costs->tally = NEW(engine->arena, Tally, costs->operator_count + 1);
  costs->reached = NEW(engine->arena, Reached, costs->literal_count);
  costs->instances = NEW(engine->arena, Ints, engine->model->actions.count);
  costs->allowed = bitset_new(engine->arena, engine->model->actions.count);
  for (int action = 0; action < engine->model->actions.count; action++)
    bitset_add(costs->allowed, action);
  index_readers(costs);
  PUSH(engine->arena, costs->links, (Link){0});
  meter_charge(&engine->meter, costs->operator_count);
  return costs;
}

static void enqueue(LiteralCosts *costs, int literal, int cost) {
  Arena *arena = costs->grounding->engine->arena;
  if (cost >= BUCKETS) {
    queue_push(arena, &costs->far, (Rank){cost, 0}, literal);
    return;
  }
  PUSH(arena, costs->links, (Link){literal, costs->buckets[cost]});
  costs->buckets[cost] = costs->links.count - 1;
  if (cost >= costs->buckets_end)
    costs->buckets_end = cost + 1;
}

static inline void apply(LiteralCosts *costs, int applied, int cost) {
  const Grounding *grounding = costs->grounding;
  Span effects = grounding->operators.items[applied].effects;
  const int *literal = grounding->numbers.items + effects.first;
  for (const int *end = literal + effects.count; literal < end; literal++)
    if (cost < costs->reached[*literal].cost) {
      costs->reached[*literal] = (Reached){cost, applied};
      if (costs->first_reader[*literal] < costs->first_reader[*literal + 1])
        enqueue(costs, *literal, cost);
    }
}

// Returns the work done, in eighths of a unit.
static int settle(LiteralCosts *costs, int literal, int cost) {
  const int *reader = costs->readers + costs->first_reader[literal];
  const int *end = costs->readers + costs->first_reader[literal + 1];
  int work = 4 + (int)(end - reader);
  for (; reader < end; reader++) {
    Tally *tally = &costs->tally[*reader];
    int sum = tally->cost + cost;
    tally->cost = sum < MAX_COST ? sum : MAX_COST;
    if (--tally->missing == 0) {
      apply(costs, *reader, tally->cost);
      work += 3;
    }
  }
  return work;
}

// An operator that is not allowed misses one condition more than it has. Tells whether any changed.
static bool allow(LiteralCosts *costs, const Word *allowed) {
  Engine *engine = costs->grounding->engine;
  int count = engine->model->actions.count;
  if (bitset_is_subset(allowed, costs->allowed, count) &&
      bitset_is_subset(costs->allowed, allowed, count))
    return false;
  for (int action = 0; action < count; action++) {
    int change = bitset_has(costs->allowed, action) - bitset_has(allowed, action);
    if (change == 0)
      continue;
    bitset_flip(costs->allowed, action);
    EACH (const int, instance, costs->instances[action])
      costs->fresh[*instance].missing += change;
    engine->meter.work += costs->instances[action].count / 8;
  }
  engine->meter.work += count / 8;
  return true;
}

bool literal_costs_start(LiteralCosts *costs, const Word *allowed) {
  const Grounding *grounding = costs->grounding;
  Engine *engine = grounding->engine;
  Hash state = engine->history.snapshots.items[engine->history.current].hash;
  if (!allow(costs, allowed) && costs->is_started && state.low == costs->state.low &&
      state.high == costs->state.high)
    return false;
  costs->is_started = true;
  costs->state = state;
  memset(costs->buckets, 0, (size_t)costs->buckets_end * sizeof *costs->buckets);
  memcpy(costs->tally, costs->fresh, (size_t)costs->operator_count * sizeof *costs->fresh);
  costs->level = costs->buckets_end = costs->far.entries.count = costs->far.made = 0;
  costs->links.count = 1;
  for (int literal = 0; literal < costs->literal_count; literal++)
    costs->reached[literal] = (Reached){grounding_holds(grounding, literal) ? 0 : UNREACHED, NONE};
  int64_t work = costs->literal_count + costs->operator_count / 8 + 3 * costs->unconditional.count;
  EACH (const int, free, costs->unconditional)
    if (costs->fresh[*free].missing == 0)
      apply(costs, *free, 1);
  for (int literal = 0; literal < costs->literal_count; literal++)
    if (costs->reached[literal].cost == 0)
      work += settle(costs, literal, 0);
  meter_charge(&engine->meter, (int)(work / 8));
  return true;
}

// Settles the next cost, and returns the work as `settle` does.
static int raise_level(LiteralCosts *costs) {
  int work = 1;
  if (costs->level + 1 < costs->buckets_end) {
    int cost = ++costs->level;
    for (int link = costs->buckets[cost]; link != 0; link = costs->links.items[link].next)
      if (costs->reached[costs->links.items[link].literal].cost == cost)
        work += settle(costs, costs->links.items[link].literal, cost);
  } else if (costs->far.entries.count > 0) {
    QueueEntry least = queue_pop(&costs->far);
    costs->level = (int)least.rank.first;
    work += 32;
    if (costs->reached[least.item].cost == costs->level)
      work += settle(costs, least.item, costs->level);
  } else {
    costs->level = UNREACHED - 1;
  }
  return work;
}

double literal_costs_get(LiteralCosts *costs, int literal) {
  if (literal >= costs->literal_count)
    return grounding_holds(costs->grounding, literal) ? 0 : INFINITY;
  // An operator costs more than its conditions, so the level after a settled one is final too.
  int64_t work = 0;
  while (costs->reached[literal].cost > costs->level + 1)
    work += raise_level(costs);
  costs->grounding->engine->meter.work += work / 8;
  int cost = costs->reached[literal].cost;
  return cost == UNREACHED ? INFINITY : (double)cost;
}

int literal_costs_supporter(const LiteralCosts *costs, int literal) {
  return literal < costs->literal_count ? costs->reached[literal].supporter : NONE;
}
