#include "plan/tree/frontier.h"

#include <stdlib.h>

static const int *shapes_of(Tree *tree) {
  if (tree->shapes)
    return tree->shapes;
  const Verifier *verifier = tree->verifier;
  Arena *arena = verifier->arena;
  tree->shapes = NEW(arena, int, verifier->plan->nodes.count);
  Interner shapes = {0};
  Ints key = {0};
  for (int i = verifier->preorder.count - 1; i >= 0; i--) {
    int node = verifier->preorder.items[i];
    if (has_actions(&verifier->nodes[node]))
      continue;
    key.count = 0;
    PUSH(arena, key, verifier->nodes[node].method);
    for (int j = 0; j < verifier->plan->nodes.items[node].arg_count; j++)
      PUSH(arena, key, verifier_arg(verifier, node, j));
    Ints children = plan_children(verifier->plan, node);
    EACH (const int, child, children)
      PUSH(arena, key, tree->shapes[*child]);
    tree->shapes[node] = interner_add_ints(arena, &shapes, key.items, key.count);
  }
  return tree->shapes;
}

static int compare_leaders(const void *left, const void *right) {
  return ((const Child *)left)->rank - ((const Child *)right)->rank;
}

static int compare_idle(const void *left_item, const void *right_item) {
  const Child *left = left_item, *right = right_item;
  if (left->groups.lifted != right->groups.lifted)
    return left->groups.lifted - right->groups.lifted;
  if (left->groups.ground != right->groups.ground)
    return left->groups.ground - right->groups.ground;
  return left->rank != right->rank ? left->rank - right->rank : left->node - right->node;
}

static void widen(Frontier *frontier, int group, int child) {
  if (group == NONE)
    return;
  Range *range = &frontier->idle.items[group];
  *range = (Range){range->end ? range->first : child, child + 1};
}

void frontier_start(Frontier *frontier, Instance *instance, bool as_listed) {
  Verifier *verifier = instance->tree->verifier;
  Arena *arena = verifier->arena;
  outline_classify(arena, instance->outline);
  int count = instance->children.count;
  frontier->instance = instance;
  RESERVE(arena, frontier->children, count + 1);
  Child *children = frontier->children.items;
  int leaders = 0;
  for (int i = 0, idle = count; i < count; i++) {
    int node = instance->children.items[i];
    Groups groups = instance_groups(instance, node);
    if (as_listed || has_actions(&verifier->nodes[node]))
      children[leaders++] =
          (Child){node, groups, .rank = as_listed ? i : verifier->nodes[node].start};
    else
      children[--idle] = (Child){node, groups, .rank = shapes_of(instance->tree)[node]};
  }
  frontier->leader_count = leaders;
  qsort(children, (size_t)leaders, sizeof *children, compare_leaders);
  qsort(children + leaders, (size_t)(count - leaders), sizeof *children, compare_idle);
  for (int i = count - 1; i >= leaders; i--) {
    bool goes_on = i + 1 < count && children[i + 1].rank == children[i].rank;
    children[i].shape_end = goes_on ? children[i + 1].shape_end : i + 1;
  }

  frontier->idle.count = frontier->nodes.count = 0;
  while (frontier->idle.count < instance->outline->groups.keys.count)
    PUSH(arena, frontier->idle, (Range){0});
  for (int i = 0; i < count; i++) {
    PUSH(arena, frontier->nodes, children[i].node);
    widen(frontier, i < leaders ? NONE : children[i].groups.ground, i);
    widen(frontier, i < leaders ? NONE : children[i].groups.lifted, i);
  }
}

static void add_open(Frontier *frontier, int call, bool undecided) {
  bitset_add(undecided ? frontier->undecided : frontier->offered,
             frontier->instance->outline->slot_of[call]);
  frontier->undecided_count += undecided;
}

// Returns whether it was undecided.
static bool remove_open(Frontier *frontier, int call) {
  int slot = frontier->instance->outline->slot_of[call];
  bool undecided = bitset_has(frontier->undecided, slot);
  bitset_remove(undecided ? frontier->undecided : frontier->offered, slot);
  frontier->undecided_count -= undecided;
  return undecided;
}

// When the call may start, as far as its paired predecessors say.
static int ready_so_far(const Frontier *frontier, int call) {
  int ready = frontier->start;
  EACH (const int, before, frontier->instance->outline->predecessors[call])
    if (frontier->calls.items[*before].end > ready)
      ready = frontier->calls.items[*before].end;
  return ready;
}

static void open_call(Frontier *frontier, int call) {
  const Outline *outline = frontier->instance->outline;
  int ready = frontier->calls.items[call].ready = ready_so_far(frontier, call);
  if (ready > frontier->latest_ready)
    frontier->latest_ready = ready;
  add_open(frontier, call,
           outline->successors[call].count > 0 &&
               frontier->idle.items[outline->group_of[call]].end);
}

void frontier_reset(Frontier *frontier, int start) {
  Instance *instance = frontier->instance;
  Arena *arena = instance->tree->verifier->arena;
  int count = instance->children.count;
  size_t words = (size_t)bitset_words(count);
  RESERVE(arena, frontier->bits, 3 * words + 1);
  RESERVE(arena, frontier->calls, count);
  RESERVE(arena, frontier->subtasks, count);
  instance->subtasks = frontier->subtasks.items;
  frontier->undecided = memset(frontier->bits.items, 0, 3 * words * sizeof(Word));
  frontier->offered = frontier->undecided + words;
  frontier->idle_left = frontier->offered + words;
  frontier->start = frontier->latest_ready = start;
  frontier->next_leader = frontier->paired = frontier->undecided_count = 0;
  for (int child = frontier->leader_count; child < count; child++)
    bitset_add(frontier->idle_left, child);
  for (int call = 0; call < count; call++) {
    frontier->calls.items[call] =
        (CallState){.unpaired = instance->outline->predecessors[call].count, .end = NONE};
    if (frontier->calls.items[call].unpaired == 0)
      open_call(frontier, call);
  }
}

void frontier_make(Frontier *frontier, Move *move) {
  move->was_undecided = remove_open(frontier, move->call);
  if (move->child == NONE) {
    add_open(frontier, move->call, false);
    return;
  }
  if (move->child < frontier->leader_count)
    frontier->next_leader++;
  else
    bitset_remove(frontier->idle_left, move->child);
  frontier->paired++;
  frontier->subtasks.items[move->call] = frontier->nodes.items[move->child];
  frontier->calls.items[move->call].end = move->end;
  EACH (const int, next, frontier->instance->outline->successors[move->call])
    if (--frontier->calls.items[*next].unpaired == 0)
      open_call(frontier, *next);
}

void frontier_undo(Frontier *frontier, const Move *move) {
  if (move->child == NONE) {
    remove_open(frontier, move->call);
  } else {
    EACH (const int, next, frontier->instance->outline->successors[move->call])
      if (frontier->calls.items[*next].unpaired++ == 0)
        remove_open(frontier, *next);
    frontier->calls.items[move->call].end = NONE;
    frontier->paired--;
    if (move->child < frontier->leader_count)
      frontier->next_leader--;
    else
      bitset_add(frontier->idle_left, move->child);
    instance_unbind(frontier->instance, move->call);
  }
  add_open(frontier, move->call, move->was_undecided);
}

static int compare_pairs(const void *left_item, const void *right_item) {
  const int *left = left_item, *right = right_item;
  int field = left[0] == right[0];
  return (left[field] > right[field]) - (left[field] < right[field]);
}

// The key is a sorted list of pairs. The first of each says what the pair is about.
enum { OFFERED, UNDECIDED, WAITING, VARIABLE, IDLE_LEFT, KIND_COUNT };

static void add_pair(Arena *arena, Ints *key, int kind, int subject, int value) {
  ints_append(arena, key, (int[]){subject * KIND_COUNT + kind, value}, 2);
}

static void add_variable(const Instance *instance, Ints *key, int variable) {
  if (instance->bound_by[variable] != NONE)
    add_pair(instance->tree->verifier->arena, key, VARIABLE, variable,
             instance->scope.values[variable]);
}

// The classes of the open calls imply which other calls are left.
void frontier_key(const Frontier *frontier, int clip, Ints *key) {
  const Instance *instance = frontier->instance;
  const Outline *outline = instance->outline;
  Arena *arena = instance->tree->verifier->arena;
  key->count = 0;
  for (int i = 0; i < instance->children.count; i++) {
    if (bitset_has(frontier->idle_left, i))
      add_pair(arena, key, IDLE_LEFT, i, 0);
    if (frontier->calls.items[i].end != NONE)
      continue;
    int slot = outline->slot_of[i];
    int ready = ready_so_far(frontier, i);
    if (frontier->calls.items[i].unpaired == 0)
      add_pair(arena, key, bitset_has(frontier->undecided, slot) ? UNDECIDED : OFFERED,
               outline->class_end[slot], ready > clip ? ready : NONE);
    else if (ready > clip)
      add_pair(arena, key, WAITING, i, ready);
    EACH (const Term, term, outline_call(outline, i)->args)
      if (term_is_variable(*term))
        add_variable(instance, key, term_variable(*term));
  }
  for (int variable = 0; variable < instance->scope.count; variable++)
    if (outline->in_precondition[variable])
      add_variable(instance, key, variable);
  if (key->count > 0)
    qsort(key->items, (size_t)key->count / 2, 2 * sizeof(int), compare_pairs);
  PUSH(arena, *key, frontier->next_leader);
}
