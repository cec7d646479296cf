#include "search/expand/actions.h"

void actions_read_prices(Engine *engine) {
  const Model *model = engine->request->model;
  for (int f = 0; f < model->functions.count; f++) {
    const Function *function = &model->functions.items[f];
    int arity = function->parameters.count;
    engine->key[0] = f;
    for (int row = 0; row < function->values.count; row++) {
      for (int i = 0; i < arity; i++)
        engine->key[i + 1] = function->args.items[row * arity + i];
      if (interner_add_ints(engine->arena, &engine->priced, engine->key, arity + 1) ==
          engine->prices.count)
        PUSH(engine->arena, engine->prices, function->values.items[row]);
    }
  }
}

// The part of an action's cost that depends on its arguments.
static double variable_cost(Engine *engine, const Action *action, const int *args) {
  double cost = 0;
  EACH (const Cost, summand, action->cost) {
    if (summand->function == NONE)
      continue;
    engine->key[0] = summand->function;
    terms_resolve(summand->args, args, engine->key + 1);
    int id = interner_find_ints(&engine->priced, engine->key, summand->args.count + 1);
    cost += id == NONE ? 0 : engine->prices.items[id];
  }
  return cost;
}

typedef struct {
  Engine *engine;
  const Change *change;
} Collector;

static inline void collect(void *context) {
  Engine *engine = ((Collector *)context)->engine;
  const Change *change = ((Collector *)context)->change;
  int *row = engine->joiner.row;
  terms_resolve(change->args, engine->joiner.bindings, row);
  int fact = change->positive ? state_mention(&engine->state, change->predicate, row)
                              : state_find(&engine->state, change->predicate, row);
  Ints *facts = change->positive ? &engine->added : &engine->deleted;
  if (fact != NONE)
    PUSH(engine->arena, *facts, fact);
}

static void make_all(Engine *engine, Ints *facts, bool holds) {
  EACH (const int, fact, *facts)
    if (engine->state.facts.items[*fact].holds != holds)
      history_flip(&engine->history, *fact);
  facts->count = 0;
}

void actions_apply(Engine *engine, Node *node) {
  const Op *op = node->op;
  const Model *model = engine->request->model;
  const Action *action = &model->actions.items[op->callee];
  // All conditions are read before anything changes.
  EACH (const Change, change, op->changes) {
    Collector collector = {engine, change};
    if (change->condition)
      join_each(&engine->joiner, change->condition, collect, &collector);
    else
      collect(&collector);
  }
  make_all(engine, &engine->deleted, false);
  make_all(engine, &engine->added, true);
  meter_charge(&engine->meter, 2 * op->changes.count);
  node->snapshot = history_commit(&engine->history);
  node->cost += op->least_cost;
  EACH (const Mark, mark, action->marks)
    node->length += mark->method == NONE;
  if (model->has_costs || node->prefix != NONE) {
    int args[MAX_ARITY];
    terms_resolve(op->args, engine->joiner.bindings, args);
    node->cost += model->has_costs ? variable_cost(engine, action, args) : 0;
    node->prefix = plan_trie_follow(&engine->request->avoided, node->prefix, action, args);
  }
  engine->counters.actions++;
  if (node->length > engine->counters.longest_prefix)
    engine->counters.longest_prefix = node->length;
}
