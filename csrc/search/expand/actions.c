#include "search/expand/actions.h"

void actions_read_prices(Engine *engine) {
  const Model *model = engine->model;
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

// NaN if it is undefined.
static double price_of(Engine *engine, const Price *price, const Value *bindings) {
  int function = price->cost->function;
  if (function == NONE)
    return price->cost->value;
  engine->key[0] = function;
  terms_resolve(price->args, bindings, engine->key + 1);
  int id = interner_find_ints(&engine->priced, engine->key, price->args.count + 1);
  if (id != NONE)
    return engine->prices.items[id];
  return engine->model->functions.items[function].partial ? NAN : 0;
}

double actions_least_cost(Engine *engine, const Op *op, const Value *bindings) {
  double cost = op->least_cost;
  EACH (const Price, price, op->prices)
    cost += price->condition ? 0 : price_of(engine, price, bindings);
  return cost;
}

typedef struct {
  Engine *engine;
  const Price *price;
  double sum;
} Bill;

static void add_price(void *context) {
  Bill *bill = context;
  bill->sum += price_of(bill->engine, bill->price, bill->engine->joiner.bindings);
}

double actions_cost(Engine *engine, const Op *op) {
  Bill bill = {engine, .sum = actions_least_cost(engine, op, engine->joiner.bindings)};
  EACH (const Price, price, op->prices) {
    bill.price = price;
    if (price->condition)
      join_each(&engine->joiner, price->condition, add_price, &bill);
  }
  return bill.sum;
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
  const Model *model = engine->model;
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
  EACH (const Mark, mark, action->marks)
    node->length += mark->method == NONE;
  if (node->prefix != NONE) {
    int args[MAX_ARITY];
    terms_resolve(op->args, engine->joiner.bindings, args);
    node->prefix = plan_trie_follow(&engine->request->avoided, node->prefix, model, action, args);
  }
  engine->counters.actions++;
  if (node->length > engine->counters.longest_prefix)
    engine->counters.longest_prefix = node->length;
}
