#include "search/expand/stacks.h"

#include "search/expand/fingerprint.h"

static Stack *stacks_from(const Engine *engine, int first) {
  return engine->graph.stacks.items + first;
}

// Takes note of a change to a stack's place in its routine.
static void refresh(Engine *engine, Stack *stack) {
  const Frame *frame = &engine->graph.frames.items[stack->frame];
  const Value *bindings = engine->graph.ints.items + stack->bindings;
  // One that waits is known by its operation, which tells what it waits for.
  stack->own = stack->waits > 0 ? fingerprint_rest(engine, stack->op, frame, bindings)
                                : fingerprint_stack(engine, stack_rest(stack), frame, bindings);
  stack->reach = NONE;
}

// Appends a copy of the node's stacks, and makes room for `extra` more. The running one is the
// node's.
static StackSet copy_stacks(Engine *engine, const Node *node, int extra) {
  Graph *graph = &engine->graph;
  const StackSet *old = engine_stacks(engine, node);
  StackSet set = old ? *old : (StackSet){.count = 1, .focus = NONE};
  RESERVE(engine->arena, graph->stacks, set.count + extra);
  set.first = graph->stacks.count;
  Stack *stacks = stacks_from(engine, set.first);
  if (old)
    memcpy(stacks, stacks_from(engine, old->first), (size_t)set.count * sizeof *stacks);
  else
    stacks[0] = (Stack){.parent = NONE, .role = NONE};
  stacks[set.running].op = node->op;
  stacks[set.running].frame = node->frame;
  stacks[set.running].bindings = node->bindings;
  meter_charge(&engine->meter, 4 + 2 * (set.count + extra));
  return set;
}

static void keep_stacks(Engine *engine, const StackSet *set) {
  engine->graph.stacks.count = set->first + set->count;
  fingerprint_sum_up(stacks_from(engine, set->first), set->count);
}

// Gives the node this set, and puts it where the running stack is.
static void run_in(Engine *engine, Node *node, StackSet set) {
  const Stack *stacks = stacks_from(engine, set.first);
  set.alone = true;
  set.reach = NONE;
  set.rest = (Estimate){0, 0};
  for (int i = 0; i < set.count; i++)
    if (i != set.running) {
      Estimate below = engine->graph.frames.items[stacks[i].frame].rest;
      set.rest = estimate_sum(set.rest, estimate_sum(below, stack_rest(&stacks[i])->rest));
      set.alone &= stacks[i].waits != 0;
    }
  node->op = stacks[set.running].op;
  node->frame = stacks[set.running].frame;
  node->bindings = stacks[set.running].bindings;
  node->stacks = engine->graph.stack_sets.count;
  PUSH(engine->arena, engine->graph.stack_sets, set);
  meter_charge(&engine->meter, set.count / 2);
}

static bool lies_below(const Stack *stacks, int place, int fork) {
  while (place > fork)
    place = stacks[place].parent;
  return place == fork;
}

static int first_ready_below(const Stack *stacks, int fork) {
  int place = fork;
  while (stacks[place].waits != 0 || !lies_below(stacks, place, fork))
    place++;
  return place;
}

// Whether something after a branch needs values for its open arguments.
static bool branch_returns(const Engine *engine, const Stack *fork, const Branch *branch) {
  const Value *bindings = engine->graph.ints.items + fork->bindings;
  EACH (const int, slot, branch->passed_on)
    if (value_is_open(bindings[*slot]))
      return true;
  if (engine->graph.frames.items[fork->frame].returns)
    EACH (const Term, term, branch->routine->head)
      if (value_is_open(term_value(*term, bindings)) &&
          fork->op->routine->in_head[term_variable(*term)])
        return true;
  return false;
}

// Gives a branch that has not begun the values of its fork.
static void prime(Engine *engine, Stack *stack, const Stack *fork) {
  const Branch *branch = &fork->op->branches.items[stack->branch];
  bool returns = branch_returns(engine, fork, branch);
  stack->op = branch->routine->ops.items;
  stack->bindings = fork->bindings;
  stack->frame = returns ? BINDING_BRANCH_FRAME : BRANCH_FRAME;
  stack->role = returns || branch->has_successors ? stack->op->id : NONE;
  refresh(engine, stack);
}

Node stacks_fork(Engine *engine, int parent) {
  const Node *from = engine_node(engine, parent);
  int count = from->op->branches.count;
  StackSet set = copy_stacks(engine, from, count);
  Stack *stacks = stacks_from(engine, set.first);
  int place = set.running;
  stacks[place].waits = FORKED;
  refresh(engine, &stacks[place]);
  set.running = set.count; // the first branch has no predecessor
  for (int i = 0; i < count; i++) {
    stacks[set.count] = (Stack){.parent = place,
                                .branch = i,
                                .waits = from->op->branches.items[i].predecessors.count,
                                .name = {from->depth, i}};
    prime(engine, &stacks[set.count++], &stacks[place]);
  }
  if (!set.closing)
    set.focus = from->may_switch ? NONE : place;
  keep_stacks(engine, &set);
  Node node = engine_child(engine, parent);
  run_in(engine, &node, set);
  node.may_switch = !set.closing;
  return node;
}

// Takes a stack out of the set. Any branches that it has go to its parent.
static void remove_stack(StackSet *set, Stack *stacks, int place) {
  int parent = stacks[place].parent;
  set->count--;
  memmove(&stacks[place], &stacks[place + 1], (size_t)(set->count - place) * sizeof *stacks);
  for (int i = place; i < set->count; i++)
    stacks[i].parent =
        stacks[i].parent == place ? parent : stacks[i].parent - (stacks[i].parent > place);
  set->closing &= set->focus != place;
  set->focus = set->focus == place ? NONE : set->focus - (set->focus > place);
  set->running -= set->running > place;
}

static void hand_back_values(Engine *engine, const Node *end, Stack *fork) {
  const Routine *routine = end->op->routine;
  Value *bindings = engine->joiner.bindings;
  memcpy(bindings, engine->graph.ints.items + fork->bindings,
         (size_t)routine->slot_count * sizeof *bindings);
  EACH (const Term, term, routine->head)
    if (term_is_variable(*term))
      bindings[term_variable(*term)] = term_value(*term, engine_bindings(engine, end));
  fork->bindings = ints_append(engine->arena, &engine->graph.ints, bindings, routine->slot_count);
  refresh(engine, fork);
}

// Tells the other branches of a fork that one has ended. Returns how many there are, and leaves the
// place of one of them in `other`.
static int release_siblings(Engine *engine, const StackSet *set, int fork, int ended, int *other) {
  Stack *stacks = stacks_from(engine, set->first);
  int count = 0;
  for (int i = fork + 1; i < set->count; i++) {
    if (stacks[i].parent != fork)
      continue;
    count++;
    *other = i;
    if (stacks[i].waits <= 0)
      continue;
    EACH (const int, predecessor, stacks[fork].op->branches.items[stacks[i].branch].predecessors)
      stacks[i].waits -= *predecessor == ended;
    if (stacks[i].waits == 0 || stacks[i].bindings != stacks[fork].bindings)
      prime(engine, &stacks[i], &stacks[fork]);
  }
  return count;
}

Node stacks_join(Engine *engine, int parent) {
  const Node *end = engine_node(engine, parent);
  StackSet set = copy_stacks(engine, end, 0);
  Stack *stacks = stacks_from(engine, set.first);
  int place = stacks[set.running].parent;
  int ended = stacks[set.running].branch;
  Stack *fork = &stacks[place];
  if (engine_frame(engine, end)->returns)
    hand_back_values(engine, end, fork);
  remove_stack(&set, stacks, set.running);
  int other = NONE;
  int left = release_siblings(engine, &set, place, ended, &other);

  Node node = engine_child(engine, parent);
  if (left == 0) {
    *fork = (Stack){fork->op + 1, fork->frame,        fork->bindings,     fork->parent,
                    fork->branch, .role = fork->role, .name = fork->name, .reach = NONE};
    set.running = place;
    set.closing &= set.focus != place;
  } else {
    set.running = first_ready_below(stacks, place);
  }
  if (!set.closing) {
    set.focus = end->may_switch || left == 0 ? NONE : place;
    set.closing = set.focus != NONE && !fork->op->branches.items[ended].has_successors;
  }
  node.may_switch = left == 0 ? end->may_switch : !set.closing;
  if (left == 1 && !set.closing && set.focus == place && set.running == other) {
    set.focus = NONE; // there is no choice
    node.may_switch = false;
  }
  // A fork that stands for one branch gives way to it, so tail recursion does not grow the set.
  if (left == 1 && stacks[other].role == NONE && fork->op[1].kind == OP_RETURN &&
      fork->frame == BRANCH_FRAME && set.focus != place) {
    stacks[other].branch = fork->branch;
    stacks[other].role = fork->role;
    remove_stack(&set, stacks, place);
  }
  keep_stacks(engine, &set);
  run_in(engine, &node, set);
  if (set.count == 1) {
    node.stacks = NONE;
    node.may_switch = false;
  }
  return node;
}

bool stacks_can_run(const Engine *engine, const Node *node, int place) {
  const StackSet *set = engine_stacks(engine, node);
  const Stack *stacks = stacks_from(engine, set->first);
  return stacks[place].waits == 0 && (set->focus == NONE || lies_below(stacks, place, set->focus));
}

int stacks_save(Engine *engine, const Node *node) {
  StackSet set = copy_stacks(engine, node, 0);
  refresh(engine, &stacks_from(engine, set.first)[set.running]);
  keep_stacks(engine, &set);
  return set.first;
}

Node stacks_switch(Engine *engine, int parent, int saved, int place) {
  Node node = engine_child(engine, parent);
  StackSet set = *engine_stacks(engine, &node);
  if (place == set.running && set.focus == NONE)
    return node;
  set.first = saved;
  set.running = place;
  set.focus = NONE;
  set.closing = false;
  run_in(engine, &node, set);
  return node;
}
