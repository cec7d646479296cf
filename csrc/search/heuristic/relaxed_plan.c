#include "search/heuristic/relaxed_plan.h"

#include "search/heuristic/piece_costs.h"
#include "search/heuristic/repertoire.h"

// What is in the plan has the plan's stamp, and what is in a detour has a later one.
typedef VEC(int64_t) Stamps;

typedef struct {
  double achievers, others, decompositions;
} Count;

struct RelaxedPlan {
  Grounding *grounding;
  LiteralCosts *literal_costs;
  PieceCosts *piece_costs;
  Repertoire *repertoire;
  Agenda agenda;
  Stamps pieces, literals, actions, achievers;
  int64_t plan_stamp, stamp;
  Ints wanted; // pieces, and the complements of literals
  Count count;
  Ints operators; // of the achievers
};

RelaxedPlan *relaxed_plan_new(Grounding *grounding) {
  RelaxedPlan *plan = NEW(grounding->engine->arena, RelaxedPlan, 1);
  plan->grounding = grounding;
  plan->literal_costs = literal_costs_new(grounding);
  plan->piece_costs = piece_costs_new(grounding, plan->literal_costs);
  plan->repertoire = repertoire_new(grounding->engine);
  return plan;
}

// Tells whether it is new to the plan, or to the detour in hand.
static inline bool include(RelaxedPlan *plan, Stamps *stamps, int index) {
  while (stamps->count <= index)
    PUSH(plan->grounding->engine->arena, *stamps, 0);
  if (stamps->items[index] == plan->plan_stamp || stamps->items[index] == plan->stamp)
    return false;
  stamps->items[index] = plan->stamp;
  return true;
}

static void want_literals(RelaxedPlan *plan, Span span) {
  Ints literals = grounding_list(plan->grounding, span);
  EACH (const int, literal, literals)
    if (literal_costs_supporter(plan->literal_costs, *literal) != NONE &&
        include(plan, &plan->literals, *literal))
      PUSH(plan->grounding->engine->arena, plan->wanted, ~*literal);
}

static void achieve(RelaxedPlan *plan, int literal) {
  int index = literal_costs_supporter(plan->literal_costs, literal);
  const Operator *supporter = &plan->grounding->operators.items[index];
  if (include(plan, &plan->achievers, supporter->action)) {
    if (plan->stamp == plan->plan_stamp)
      PUSH(plan->grounding->engine->arena, plan->operators, index);
    plan->count.achievers++;
    plan->count.others -= !include(plan, &plan->actions, supporter->action);
  }
  want_literals(plan, supporter->conditions);
}

static void finish(RelaxedPlan *plan, int piece) {
  const Grounding *grounding = plan->grounding;
  if (!include(plan, &plan->pieces, piece))
    return;
  int best = piece_costs_way(plan->piece_costs, piece);
  if (best == NONE) {
    plan->count.others += grounding->pieces.items[piece].least.steps;
    return;
  }
  const Way *way = &grounding->ways.items[best];
  plan->count.decompositions += way->decomposes;
  plan->count.others += way->action != NONE && include(plan, &plan->actions, way->action);
  want_literals(plan, way->conditions);
  Ints parts = grounding_list(grounding, way->parts);
  EACH (const int, part, parts)
    PUSH(grounding->engine->arena, plan->wanted, *part);
}

// Adds what a piece needs to the plan and to the count. Returns its additive cost.
static double extend(RelaxedPlan *plan, int piece) {
  Engine *engine = plan->grounding->engine;
  double cost = piece_costs_get(plan->piece_costs, piece);
  if (isfinite(cost))
    PUSH(engine->arena, plan->wanted, piece);
  for (; plan->wanted.count > 0; engine->meter.work++) {
    int wanted = plan->wanted.items[--plan->wanted.count];
    if (wanted < 0)
      achieve(plan, ~wanted);
    else
      finish(plan, wanted);
  }
  return cost;
}

static void start(RelaxedPlan *plan, const Node *node) {
  agenda_list(plan->grounding, node, SCOPE_ALL, &plan->agenda);
  if (literal_costs_start(plan->literal_costs, repertoire_of(plan->repertoire, plan->agenda.rests)))
    piece_costs_forget(plan->piece_costs);
}

bool relaxed_plan_prepare(RelaxedPlan *plan, const Node *node, int64_t until) {
  start(plan, node);
  EACH (const int, piece, plan->agenda.pieces)
    if (!piece_costs_prepare(plan->piece_costs, *piece, until))
      return false;
  return true;
}

RelaxedSize relaxed_plan_find(RelaxedPlan *plan, const Node *node) {
  start(plan, node);
  plan->plan_stamp = ++plan->stamp;
  plan->count = (Count){0};
  plan->operators.count = 0;
  RelaxedSize size = {.later = plan->agenda.later};
  for (int i = 0; i < plan->agenda.pieces.count; i++) {
    size.additive += extend(plan, plan->agenda.pieces.items[i]);
    if (isinf(size.additive))
      return (RelaxedSize){INFINITY, INFINITY, INFINITY, INFINITY, size.later};
    if (i < plan->agenda.current)
      size.current = plan->count.achievers;
  }
  size.achievers = plan->count.achievers;
  size.steps = plan->count.achievers + plan->count.others + plan->count.decompositions;
  return size;
}

Ints relaxed_plan_operators(const RelaxedPlan *plan) {
  return plan->operators;
}

// Whether the way to the successor has achieved a literal that the plan needs.
static bool has_helped(const RelaxedPlan *plan, const Node *node, const Node *successor) {
  const Engine *engine = plan->grounding->engine;
  const History *history = &engine->history;
  for (int at = successor->snapshot; at > node->snapshot;
       at = history->snapshots.items[at].parent) {
    Ints changes = history_changes(history, at);
    EACH (const int, fact, changes) {
      int literal =
          grounding_find_literal(plan->grounding, *fact, !engine->state.facts.items[*fact].holds);
      if (literal != NONE && literal < plan->literals.count &&
          plan->literals.items[literal] == plan->plan_stamp)
        return true;
    }
  }
  return false;
}

// Whether the piece starts with an action that has open arguments, and can become one of the
// plan's.
static bool can_follow(const RelaxedPlan *plan, int piece) {
  const Grounding *grounding = plan->grounding;
  const Piece *found = &grounding->pieces.items[piece];
  grounding->engine->meter.work += found->way_count / 4;
  for (int i = 0; i < found->way_count && found->way_count > 1; i++) {
    int action = grounding->ways.items[found->first_way + i].action;
    if (action != NONE && action < plan->achievers.count &&
        plan->achievers.items[action] == plan->plan_stamp)
      return true;
  }
  return false;
}

double relaxed_plan_detour(RelaxedPlan *plan, const Node *node, const Node *successor) {
  plan->stamp++;
  plan->count = (Count){0};
  if (successor->snapshot != node->snapshot)
    return !has_helped(plan, node, successor);
  agenda_list(plan->grounding, successor, SCOPE_TOP, &plan->agenda);
  EACH (const int, piece, plan->agenda.pieces)
    if (isinf(extend(plan, *piece)))
      return INFINITY;
  if (plan->agenda.pieces.count > 0 && can_follow(plan, plan->agenda.pieces.items[0]))
    return 0;
  return plan->count.achievers + plan->count.others;
}
