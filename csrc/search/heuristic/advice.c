#include "search/heuristic/advice.h"

#include "ground/operators.h"
#include "ground/pieces.h"

static void count_needs(Advice *advice, const Operator *step, int change) {
  Ints conditions = grounding_list(advice->grounding, step->conditions);
  EACH (const int, literal, conditions)
    advice->needs.items[*literal] += change;
}

static void strike_out(Advice *advice, int place) {
  int *index = &advice->operators.items[place];
  if (*index == NONE)
    return;
  const Operator *step = &advice->grounding->operators.items[*index];
  count_needs(advice, step, -1);
  advice->places.items[step->action] = 0;
  *index = NONE;
}

void advice_start(Advice *advice, Ints operators) {
  const Grounding *grounding = advice->grounding;
  Arena *arena = grounding->engine->arena;
  for (int place = 0; place < advice->operators.count; place++)
    strike_out(advice, place);
  while (advice->places.count < grounding->costs.count)
    PUSH(arena, advice->places, 0);
  while (advice->needs.count < grounding->literals.count)
    PUSH(arena, advice->needs, 0);
  advice->operators.count = 0;
  EACH (const int, index, operators) {
    const Operator *step = &grounding->operators.items[*index];
    PUSH(arena, advice->operators, *index);
    advice->places.items[step->action] = advice->operators.count;
    count_needs(advice, step, 1);
  }
  meter_charge(&grounding->engine->meter, operators.count);
}

// Whether an operator destroys a condition of another one.
static bool threatens(Advice *advice, const Operator *step) {
  const Grounding *grounding = advice->grounding;
  bool found = false;
  count_needs(advice, step, -1);
  Ints effects = grounding_list(grounding, step->effects);
  EACH (const int, effect, effects) {
    const Literal *literal = &grounding->literals.items[*effect];
    int opposite = grounding_find_literal(grounding, literal->fact, !literal->positive);
    found |= opposite != NONE && opposite < advice->needs.count &&
             advice->needs.items[opposite] > 0 && grounding_holds(grounding, opposite);
  }
  count_needs(advice, step, 1);
  return found;
}

static double rank_action(Advice *advice, int action) {
  int place = action == NONE ? NONE : advice->places.items[action] - 1;
  if (place == NONE)
    return INFINITY;
  const Operator *step = &advice->grounding->operators.items[advice->operators.items[place]];
  Ints conditions = grounding_list(advice->grounding, step->conditions);
  EACH (const int, literal, conditions)
    if (!grounding_holds(advice->grounding, *literal))
      return INFINITY;
  return place + advice->operators.count * threatens(advice, step);
}

// The action that led from a node to its successor, or NONE.
static int action_between(Grounding *grounding, const Node *node, const Node *successor) {
  if (node->op->kind != OP_ACTION || successor->op != node->op + 1)
    return NONE;
  Value args[MAX_ARITY];
  terms_resolve(node->op->args, engine_bindings(grounding->engine, successor), args);
  return operators_find_action(grounding, node->op->callee, args);
}

double advice_rank(Advice *advice, const Node *node, const Node *successor) {
  Grounding *grounding = advice->grounding;
  grounding->engine->meter.work += 2;
  if (successor->snapshot != node->snapshot || successor->op->kind != OP_ACTION)
    return rank_action(advice, action_between(grounding, node, successor));
  int piece = pieces_rest(grounding, successor->op, engine_bindings(grounding->engine, successor));
  pieces_explore(grounding, piece);
  const Piece *found = &grounding->pieces.items[piece];
  double least = INFINITY;
  for (int i = 0; i < found->way_count; i++)
    least = fmin(least, rank_action(advice, grounding->ways.items[found->first_way + i].action));
  grounding->engine->meter.work += found->way_count / 4;
  return least;
}

void advice_follow(Advice *advice, const Node *node, const Node *successor) {
  int action = action_between(advice->grounding, node, successor);
  if (action != NONE && advice->places.items[action] > 0)
    strike_out(advice, advice->places.items[action] - 1);
}
