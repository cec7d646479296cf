#include "search/heuristic/relaxed_plan.h"

#include <math.h>

#include "search/expand/remaining.h"
#include "search/heuristic/relaxation.h"

enum { UNREACHED = -1, GIVEN = -2, COUNTED = -3 }; // in place of a supporting rule

struct RelaxedPlan {
  Relaxation *relaxation;
  Rests rests;
  Ints stack;      // the pieces of the node in hand
  Ints supporters; // by proposition: the first rule to derive it
  Ints missing;    // by rule: how many premises are not yet derived
  Ints queue;
};

static void list_stack(Engine *engine, RelaxedPlan *plan, const Node *node) {
  remaining_list(engine, engine->arena, node, &plan->rests);
  plan->stack.count = 0;
  EACH (const Rest, rest, plan->rests) {
    int piece =
        relaxation_piece(plan->relaxation, rest->op, engine->graph.ints.items + rest->bindings);
    PUSH(engine->arena, plan->stack, piece);
  }
}

static inline void derive(RelaxedPlan *plan, int proposition, int supporter) {
  if (plan->supporters.items[proposition] == UNREACHED) {
    plan->supporters.items[proposition] = supporter;
    plan->queue.items[plan->queue.count++] = proposition;
  }
}

static void reset(Engine *engine, RelaxedPlan *plan) {
  const Relaxation *relaxation = plan->relaxation;
  plan->supporters.count = plan->missing.count = plan->queue.count = 0;
  RESERVE(engine->arena, plan->supporters, relaxation->readers.count);
  RESERVE(engine->arena, plan->queue, relaxation->readers.count);
  RESERVE(engine->arena, plan->missing, relaxation->rules.count);
  for (int i = 0; i < relaxation->readers.count; i++)
    plan->supporters.items[i] = UNREACHED;
  for (int i = 0; i < relaxation->rules.count; i++)
    plan->missing.items[i] = relaxation->rules.items[i].count;
  meter_charge(&engine->meter, (relaxation->readers.count + relaxation->premises.count) / 2);
}

// Derives all that follows from the state and the stack, the nearest first.
static void propagate(Engine *engine, RelaxedPlan *plan) {
  const Relaxation *relaxation = plan->relaxation;
  const Rule *rules = relaxation->rules.items;
  EACH (const RelaxedLiteral, literal, relaxation->literals)
    if (engine->state.facts.items[literal->fact].holds == literal->positive)
      derive(plan, literal->proposition, GIVEN);
  EACH (const int, rule, relaxation->axioms)
    derive(plan, rules[*rule].head, *rule);
  EACH (const int, piece, plan->stack)
    derive(plan, *piece + STARTED, GIVEN);
  for (int i = 0; i < plan->queue.count; i++)
    EACH (const int, rule, relaxation->readers.items[plan->queue.items[i]])
      if (--plan->missing.items[*rule] == 0)
        derive(plan, rules[*rule].head, *rule);
}

static double count_steps(Engine *engine, RelaxedPlan *plan) {
  const Relaxation *relaxation = plan->relaxation;
  Ints *wanted = &plan->stack;
  EACH (int, piece, *wanted)
    *piece += FINISHED;
  int steps = 0;
  while (wanted->count > 0) {
    int *supporter = &plan->supporters.items[wanted->items[--wanted->count]];
    if (*supporter == UNREACHED)
      return INFINITY;
    if (*supporter < 0)
      continue;
    const Rule *rule = &relaxation->rules.items[*supporter];
    *supporter = COUNTED;
    steps += rule->is_step;
    if (rule->count > 0)
      ints_append(engine->arena, wanted, relaxation->premises.items + rule->first, rule->count);
  }
  return steps;
}

double relaxed_plan_steps(Engine *engine, RelaxedPlan *plan, const Node *node) {
  list_stack(engine, plan, node);
  relaxation_build(plan->relaxation, INT64_MAX);
  reset(engine, plan);
  propagate(engine, plan);
  return count_steps(engine, plan);
}

bool relaxed_plan_is_helped(Engine *engine, const RelaxedPlan *plan, const Node *node, int since) {
  const History *history = &engine->history;
  const Ints *propositions = &plan->relaxation->literal_propositions;
  for (int at = node->snapshot; at > since; at = history->snapshots.items[at].parent) {
    Ints changes = history_changes(history, at);
    EACH (const int, fact, changes) {
      int literal = signed_index(*fact, engine->state.facts.items[*fact].holds);
      if (literal < propositions->count && propositions->items[literal] != NONE &&
          plan->supporters.items[propositions->items[literal]] == COUNTED)
        return true;
    }
  }
  return false;
}

RelaxedPlan *relaxed_plan_new(Engine *engine) {
  RelaxedPlan *plan = NEW(engine->arena, RelaxedPlan, 1);
  plan->relaxation = relaxation_new(engine);
  return plan;
}

bool relaxed_plan_prepare(RelaxedPlan *plan, int64_t until) {
  return relaxation_build(plan->relaxation, until);
}
