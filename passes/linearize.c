// Orders partially ordered networks by what their tasks need and change: a task goes after those
// that may achieve its needs, and before those that may destroy them. A short network becomes
// several alternatives, best first. Tasks no longer interleave, so plans may be lost.
#include <string.h>

#include "analysis/hierarchy.h"
#include "analysis/needs.h"
#include "ir/copy.h"
#include "ir/formula.h"
#include "ir/pass.h"

enum { ORDERS };
enum { NETWORKS, ORDERS_KEPT };

// Only this many of the calls that are left compete for the next place, so the time is linear.
enum { WINDOW = 8 };

typedef struct {
  PassRun *run;
  const Effects *effects;
  const Condition *needs;
  int index; // of the method
  const Method *method;
  Ints *successors; // by call
  int *waiting;     // by call: its predecessors that have no place yet
  Ints placed;
  int left[WINDOW]; // the calls that compete, in written order
  int left_count;
  Interner pairs; // of calls, and for each
  Ints urges;     // how many reasons ask for that order
  VEC(Ints) orders;
} Orderer;

// How many needs of one call another may make true, or false.
static int count_affected(const Orderer *orderer, int needy, int other, bool achieved) {
  const Step *steps = orderer->method->steps.items;
  const Term *args;
  const Condition *needs = needs_of_step(orderer->run->model, orderer->needs, &steps[needy], &args);
  int count = 0;
  EACH (const Formula, need, *needs)
    if (need->kind == FORMULA_ATOM) {
      Term buffer[MAX_ARITY];
      Formula literal = literal_instantiate(need, args, buffer);
      literal.positive = literal.positive == achieved;
      count += effects_may_achieve(orderer->effects, orderer->index, &steps[other], &literal);
    }
  return count;
}

static int urge(Orderer *orderer, int first, int second) {
  Arena *scratch = orderer->run->scratch;
  int pair = interner_add_ints(scratch, &orderer->pairs, (int[]){first, second}, 2);
  if (pair == orderer->urges.count)
    PUSH(scratch, orderer->urges,
         count_affected(orderer, second, first, true) +
             count_affected(orderer, first, second, false));
  return orderer->urges.items[pair];
}

// The reasons for the other calls that are left to precede this one.
static int regret(Orderer *orderer, int call) {
  int sum = 0;
  for (int i = 0; i < orderer->left_count; i++) {
    int other = orderer->left[i];
    int balance = other == call ? 0 : urge(orderer, other, call) - urge(orderer, call, other);
    sum += balance > 0 ? balance : 0;
  }
  return sum;
}

// Lists the positions in `left` of the calls that may come next, the least regret first. The
// written order breaks ties. Returns how many there are.
static int list_candidates(Orderer *orderer, int *positions) {
  int regrets[WINDOW];
  int count = 0;
  for (int i = 0; i < orderer->left_count; i++) {
    if (orderer->waiting[orderer->left[i]] > 0)
      continue;
    regrets[i] = regret(orderer, orderer->left[i]);
    int place = count++;
    for (; place > 0 && regrets[positions[place - 1]] > regrets[i]; place--)
      positions[place] = positions[place - 1];
    positions[place] = i;
  }
  return count;
}

static void place(Orderer *orderer, int position) {
  int *at = orderer->left + position;
  PUSH(orderer->run->scratch, orderer->placed, *at);
  EACH (const int, successor, orderer->successors[*at])
    orderer->waiting[*successor]--;
  memmove(at, at + 1, (size_t)(--orderer->left_count - position) * sizeof *at);
}

static void unplace(Orderer *orderer, int position) {
  int *at = orderer->left + position;
  memmove(at + 1, at, (size_t)(orderer->left_count++ - position) * sizeof *at);
  *at = orderer->placed.items[--orderer->placed.count];
  EACH (const int, successor, orderer->successors[*at])
    orderer->waiting[*successor]++;
}

static void complete_orders(Orderer *orderer, int limit) {
  if (orderer->left_count == 0) {
    Ints order;
    COPY_VEC(orderer->run->scratch, order, orderer->placed);
    PUSH(orderer->run->scratch, orderer->orders, order);
  }
  int positions[WINDOW];
  int count = list_candidates(orderer, positions);
  for (int i = 0; i < count && orderer->orders.count < limit; i++) {
    place(orderer, positions[i]);
    complete_orders(orderer, limit);
    unplace(orderer, positions[i]);
  }
}

static void find_orders(Orderer *orderer) {
  Arena *scratch = orderer->run->scratch;
  const Method *method = orderer->method;
  orderer->successors = NEW(scratch, Ints, method->steps.count);
  orderer->waiting = NEW(scratch, int, method->steps.count);
  EACH (const Ordering, pair, method->ordering) {
    PUSH(scratch, orderer->successors[pair->before], pair->after);
    orderer->waiting[pair->after]++;
  }
  int call = 0;
  for (; call < method->steps.count && method->steps.items[call].kind == STEP_CALL; call++) {
    int positions[WINDOW] = {0};
    if (orderer->left_count == WINDOW && list_candidates(orderer, positions) > 0)
      place(orderer, positions[0]);
    orderer->left[orderer->left_count++] = call;
  }
  complete_orders(orderer, call <= WINDOW ? orderer->run->options[ORDERS] : 1);
}

typedef VEC(Method) Methods;

// Appends a totally ordered method for each order. The first keeps the name.
static void add_alternatives(Orderer orderer, Methods *methods) {
  PassRun *run = orderer.run;
  Model *model = run->model;
  find_orders(&orderer);
  EACH (const Ints, order, orderer.orders) {
    Method method = method_copy(&model->arena, orderer.method);
    Step *written =
        arena_copy(run->scratch, method.steps.items, (size_t)order->count, sizeof *written);
    for (int i = 0; i < order->count; i++)
      method.steps.items[i] = written[order->items[i]];
    method.partially_ordered = false;
    method.ordering.count = method.written_order.count = 0;
    if (order > orderer.orders.items && method.task != NONE)
      method.name = model_fresh_symbol(model, model_name(model, method.name));
    PUSH(&model->arena, *methods, method);
  }
  run->counters[NETWORKS]++;
  run->counters[ORDERS_KEPT] += orderer.orders.count;
}

// The initial network's alternatives become the methods of a helper task, which has no mark.
static void replace_network(Model *model, Methods *methods, int first) {
  if (methods->count == first + 1) {
    model->network = methods->items[--methods->count];
    return;
  }
  Task task = {.name = model_fresh_symbol(model, "initial-tasks")};
  for (int i = first; i < methods->count; i++) {
    methods->items[i].name = model_fresh_symbol(model, "initial-order");
    methods->items[i].task = model->tasks.count;
  }
  model->network = (Method){.name = model->network.name, .task = NONE};
  PUSH(&model->arena, model->network.steps,
       (Step){.kind = STEP_CALL, .callee = model->tasks.count});
  PUSH(&model->arena, model->tasks, task);
}

static void run_linearize(PassRun *run) {
  Model *model = run->model;
  run->relied = bitset_new(run->scratch, model->predicates.count);
  if (!model_is_partially_ordered(model))
    return;
  Effects effects = effects_find(run->scratch, sorts_new(run->scratch, model));
  Orderer orderer = {run, &effects, .needs = needs_find(run->scratch, &effects)};
  Methods methods = {0};
  for (; orderer.index <= model->methods.count; orderer.index++) {
    orderer.method = METHOD_OR_NETWORK(model, orderer.index);
    int first = methods.count;
    if (orderer.method->partially_ordered)
      add_alternatives(orderer, &methods);
    else if (orderer.method->task != NONE)
      PUSH(&model->arena, methods, *orderer.method);
    if (orderer.method->partially_ordered && orderer.method->task == NONE)
      replace_network(model, &methods, first);
  }
  model->methods.items = methods.items;
  model->methods.count = methods.count;
  model->methods.capacity = methods.capacity;
  if (model->incomplete == NONE)
    model->incomplete = model_intern(model, "linearize keeps only some orders of the tasks");
}

const Pass linearize_pass = {
    .name = "linearize",
    .description = "order partially ordered networks by what their tasks need and change",
    .options = {[ORDERS] = {"orders", "how many orders of a short network to keep", OPTION_INTEGER,
                            6, .least = 1}},
    .counters = {[NETWORKS] = "networks", [ORDERS_KEPT] = "orders"},
    .run = run_linearize,
};
