#include "search/heuristic/piece_costs.h"

#include "ground/pieces.h"
#include "support/queue.h"

// A depth-first walk settles each piece whose parts are settled. What lies on or above a cycle is
// left to Knuth's generalisation of Dijkstra's algorithm.

typedef struct {
  double cost; // of the best way so far
  int64_t era; // the rest counts only if this is the current one
  int way;
  int next_way;   // that the walk has to look at; NONE once it has left
  int first_link; // to the ways that wait for this piece
  bool is_settled;
  bool waits; // one of its ways does
} Entry;

typedef struct {
  double cost; // without the missing parts
  int piece, way, missing;
} Waiter;

typedef struct {
  int waiter, next;
} Link;

struct PieceCosts {
  Grounding *grounding;
  LiteralCosts *literals;
  int64_t era;
  VEC(Entry) entries; // by piece
  Ints stack, unsettled;
  VEC(Waiter) waiters;
  VEC(Link) links;
  Queue queue;
};

PieceCosts *piece_costs_new(Grounding *grounding, LiteralCosts *literals) {
  PieceCosts *costs = NEW(grounding->engine->arena, PieceCosts, 1);
  *costs = (PieceCosts){.grounding = grounding, .literals = literals, .era = 1};
  return costs;
}

void piece_costs_forget(PieceCosts *costs) {
  costs->era++;
}

static void cover_pieces(PieceCosts *costs) {
  while (costs->entries.count < costs->grounding->pieces.count)
    PUSH(costs->grounding->engine->arena, costs->entries, (Entry){0});
}

static void settle(PieceCosts *costs, int piece) {
  Entry *entries = costs->entries.items;
  entries[piece].is_settled = true;
  for (int link = entries[piece].first_link; link != NONE; link = costs->links.items[link].next) {
    Waiter *waiter = &costs->waiters.items[costs->links.items[link].waiter];
    Entry *owner = &entries[waiter->piece];
    waiter->cost += entries[piece].cost;
    if (--waiter->missing > 0 || owner->is_settled || waiter->cost >= owner->cost)
      continue;
    owner->cost = waiter->cost;
    owner->way = waiter->way;
    queue_push(costs->grounding->engine->arena, &costs->queue, (Rank){owner->cost, 0},
               waiter->piece);
  }
}

// A bound on the cost of a piece in any state.
static double least_cost(const PieceCosts *costs, int piece) {
  Estimate least = costs->grounding->pieces.items[piece].least;
  return costs->literals ? least.steps : least.cost;
}

static void enter(PieceCosts *costs, int piece) {
  pieces_explore(costs->grounding, piece);
  cover_pieces(costs);
  const Piece *found = &costs->grounding->pieces.items[piece];
  costs->entries.items[piece] =
      (Entry){.cost = found->is_assumed ? least_cost(costs, piece) : INFINITY,
              .era = costs->era,
              .way = NONE,
              .next_way = found->first_way,
              .first_link = NONE};
}

// The cost of the way's step and conditions. It stops counting at `bound`.
static double own_cost(PieceCosts *costs, const Way *way, double bound) {
  const Grounding *grounding = costs->grounding;
  if (!costs->literals)
    return way->action == NONE ? 0 : grounding->costs.items[way->action];
  double cost = way->action != NONE || way->decomposes;
  Ints conditions = grounding_list(grounding, way->conditions);
  for (int i = 0; i < conditions.count && cost < bound; i++)
    cost += literal_costs_get(costs->literals, conditions.items[i]);
  return cost;
}

static void wait_for_parts(PieceCosts *costs, Waiter waiter, Ints parts) {
  Arena *arena = costs->grounding->engine->arena;
  EACH (const int, part, parts) {
    Entry *entry = &costs->entries.items[*part];
    if (entry->is_settled)
      continue;
    PUSH(arena, costs->links, (Link){costs->waiters.count, entry->first_link});
    entry->first_link = costs->links.count - 1;
  }
  PUSH(arena, costs->waiters, waiter);
  costs->entries.items[waiter.piece].waits = true;
}

// Takes the piece's next way into account, unless the walk has to go to its parts first. A way that
// cannot beat the best so far is passed over, so most of the graph is never even ground.
static void look_at_way(PieceCosts *costs, int piece) {
  const Grounding *grounding = costs->grounding;
  Entry *entry = &costs->entries.items[piece];
  const Way *way = &grounding->ways.items[entry->next_way];
  Waiter waiter = {0, piece, entry->next_way, 0};
  double unsettled = 0; // the least that those parts cost
  Ints parts = grounding_list(grounding, way->parts);
  int height = costs->stack.count;
  for (int i = parts.count - 1; i >= 0; i--) {
    const Entry *part = &costs->entries.items[parts.items[i]];
    if (part->era == costs->era && part->is_settled) {
      waiter.cost += part->cost;
      continue;
    }
    waiter.missing++;
    unsettled += least_cost(costs, parts.items[i]);
    if (part->era != costs->era)
      PUSH(grounding->engine->arena, costs->stack, parts.items[i]);
  }
  if (waiter.cost + unsettled < entry->cost)
    waiter.cost += own_cost(costs, way, entry->cost - waiter.cost - unsettled);
  if (waiter.cost + unsettled >= entry->cost) {
    costs->stack.count = height;
  } else if (costs->stack.count > height) {
    return;
  } else if (waiter.missing > 0) {
    wait_for_parts(costs, waiter, parts);
  } else {
    entry->cost = waiter.cost;
    entry->way = waiter.way;
  }
  entry->next_way++;
}

static void leave(PieceCosts *costs, int piece) {
  Arena *arena = costs->grounding->engine->arena;
  Entry *entry = &costs->entries.items[piece];
  entry->next_way = NONE;
  if (!entry->waits) {
    settle(costs, piece);
    return;
  }
  PUSH(arena, costs->unsettled, piece);
  if (isfinite(entry->cost))
    queue_push(arena, &costs->queue, (Rank){entry->cost, 0}, piece);
}

static void walk(PieceCosts *costs) {
  int piece = LAST(costs->stack);
  if (costs->entries.items[piece].era != costs->era)
    enter(costs, piece);
  const Piece *found = &costs->grounding->pieces.items[piece];
  int next_way = costs->entries.items[piece].next_way;
  if (next_way == NONE)
    costs->stack.count--;
  else if (next_way < found->first_way + found->way_count)
    look_at_way(costs, piece);
  else
    leave(costs, LAST(costs->stack));
}

static void settle_cycles(PieceCosts *costs) {
  int work = costs->links.count;
  for (; costs->queue.entries.count > 0; work += 4) {
    int piece = queue_pop(&costs->queue).item;
    if (!costs->entries.items[piece].is_settled)
      settle(costs, piece);
  }
  EACH (const int, piece, costs->unsettled)
    costs->entries.items[*piece].is_settled = true;
  costs->unsettled.count = costs->waiters.count = costs->links.count = costs->queue.made = 0;
  meter_charge(&costs->grounding->engine->meter, work);
}

bool piece_costs_prepare(PieceCosts *costs, int piece, int64_t until) {
  Engine *engine = costs->grounding->engine;
  cover_pieces(costs);
  if (costs->entries.items[piece].era != costs->era && costs->stack.count == 0)
    PUSH(engine->arena, costs->stack, piece);
  for (int steps = 1; costs->stack.count > 0; steps++) {
    if (engine->meter.work >= until)
      return false;
    walk(costs);
    meter_charge(&engine->meter, steps % 2);
  }
  settle_cycles(costs);
  return true;
}

double piece_costs_get(PieceCosts *costs, int piece) {
  piece_costs_prepare(costs, piece, INT64_MAX);
  return costs->entries.items[piece].cost;
}

int piece_costs_way(const PieceCosts *costs, int piece) {
  return costs->entries.items[piece].way;
}
