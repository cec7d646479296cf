#include "search/improve/incumbent.h"

#include "search/expand/fingerprint.h"

Hash incumbent_tasks_of(Engine *engine, const Node *node) {
  Hash sum = fingerprint_stack(engine, node->op, engine_frame(engine, node),
                               engine_bindings(engine, node));
  const StackSet *set = engine_stacks(engine, node);
  for (int place = 0; set && place < set->count; place++)
    if (place != set->running)
      sum = hash_sum(sum, engine_stack(engine, set, place)->own);
  meter_charge(&engine->meter, set ? 2 + set->count / 2 : 2);
  return sum;
}

// The steps that a routine takes itself. A call counts as one.
static int count_steps(const Routine *routine) {
  int count = 0;
  EACH (const Op, op, routine->ops) {
    count += op->kind != OP_FORK && op->kind != OP_RETURN;
    EACH (const Branch, branch, op->branches)
      count += count_steps(branch->routine);
  }
  return count;
}

// If another stack has moved meanwhile, something else than the call is missing from the tasks.
static void close_call(Incumbent *plan, int call, int end) {
  const Engine *engine = plan->engine;
  const Node *node = incumbent_node(plan, call);
  double left =
      engine_rest(engine, node).steps - engine->program.procedures[node->op->callee].least.steps;
  plan->positions.items[call].end = end;
  plan->positions.items[call].is_whole =
      node->stacks == NONE || engine_rest(engine, incumbent_node(plan, end)).steps == left;
}

// A call has ended once as many steps are pending as were without it.
static void find_ends(Incumbent *plan) {
  Engine *engine = plan->engine;
  Ints *open = &plan->open; // pairs of a call and that number
  int pending = 0;
  open->count = 0;
  for (int i = 0; i < incumbent_size(plan); i++) {
    int method = plan->script.steps.items[i].method;
    pending--;
    if (method != NONE) {
      ints_append(engine->arena, open, (int[]){i, pending}, 2);
      pending += count_steps(&engine->program.routines[method]);
    }
    for (; open->count > 0 && LAST(*open) == pending; open->count -= 2)
      close_call(plan, open->items[open->count - 2], i + 1);
  }
}

static void find_repeats(Incumbent *plan) {
  Engine *engine = plan->engine;
  hash_map_clear(engine->arena, &plan->calls);
  hash_map_clear(engine->arena, &plan->twins);
  for (int i = 0; i < incumbent_size(plan); i++) {
    const Position *position = incumbent_at(plan, i);
    if (!position->is_call)
      continue;
    bool added;
    Hash state = fingerprint_state(engine, incumbent_node(plan, i));
    *hash_map_enter(engine->arena, &plan->calls, hash_xor(position->tasks, state), &added) = i;
    int *last = hash_map_enter(engine->arena, &plan->twins, position->tasks, &added);
    if (!added && (i < incumbent_at(plan, *last)->end || !incumbent_at(plan, *last)->is_whole))
      plan->positions.items[*last].twin = i;
    *last = i;
    meter_charge(&engine->meter, 8);
  }
}

static void add_position(Incumbent *plan, int node, int after) {
  Engine *engine = plan->engine;
  Position position = {.tasks = incumbent_tasks_of(engine, engine_node(engine, node)),
                       .node = node,
                       .after = after,
                       .twin = NONE,
                       .is_call = engine_node(engine, node)->op->kind == OP_CALL};
  PUSH(engine->arena, plan->positions, position);
}

void incumbent_set(Incumbent *plan, int goal) {
  Engine *engine = plan->engine;
  script_record(engine, goal, engine->arena, &plan->script);
  plan->positions.count = 0;
  RESERVE(engine->arena, plan->positions, engine->path.count + 1);
  for (int i = engine->path.count - 1; i >= 0; i--)
    add_position(plan, engine->path.items[i].from, engine->path.items[i].to);
  add_position(plan, goal, NONE);
  find_ends(plan);
  find_repeats(plan);
}

int incumbent_find(const Incumbent *plan, Hash tasks, const Node *node) {
  const int *position =
      hash_map_find(&plan->calls, hash_xor(tasks, fingerprint_state(plan->engine, node)));
  return position ? *position : NONE;
}

static double trifle(const Incumbent *plan) {
  return (1 + incumbent_goal(plan)->cost) * 1e-10;
}

double incumbent_lead(const Incumbent *plan, const Node *node, int position) {
  const Node *own = incumbent_node(plan, position);
  return own->cost - node->cost + trifle(plan) * (own->length - node->length);
}

bool incumbent_is_ahead(const Incumbent *plan, double lead, double other) {
  return lead > other + trifle(plan) / 2;
}
