#include "search/expand/compact.h"

// Small arrays are not given back by the arena, so all are large enough to be.
enum { LEAST_ROOM = 1024 };

static int *new_places(Engine *engine, int count) {
  return NEW(engine->arena, int, count + LEAST_ROOM);
}

static void free_places(Engine *engine, int *places, int count) {
  arena_discard(engine->arena, places, (size_t)(count + LEAST_ROOM) * sizeof *places);
}

#define RENEW(arena, vec)                                                                          \
  ((vec).items = NULL, (vec).count = (vec).capacity = 0, RESERVE(arena, vec, LEAST_ROOM))
#define DISCARD(arena, vec)                                                                        \
  arena_discard(arena, (vec).items, (size_t)(vec).capacity * sizeof *(vec).items)

Compaction compact_begin(Engine *engine) {
  Graph *graph = &engine->graph;
  Compaction compaction = {engine,
                           *graph,
                           new_places(engine, graph->nodes.count),
                           new_places(engine, graph->frames.count),
                           new_places(engine, graph->ints.count),
                           new_places(engine, graph->stacks.count),
                           new_places(engine, graph->stack_sets.count),
                           new_places(engine, engine->history.snapshots.count),
                           engine->history.snapshots.count};
  RENEW(engine->arena, graph->nodes);
  RENEW(engine->arena, graph->frames);
  RENEW(engine->arena, graph->ints);
  RENEW(engine->arena, graph->stacks);
  RENEW(engine->arena, graph->stack_sets);
  for (int frame = ROOT_FRAME; frame <= BINDING_BRANCH_FRAME; frame++) {
    PUSH(engine->arena, graph->frames, compaction.old.frames.items[frame]);
    compaction.frames[frame] = frame + 1;
  }
  return compaction;
}

void compact_keep(Compaction *compaction, int node, Expansions expansions) {
  if (node != NONE)
    compaction->nodes[node] = true;
  EACH (const Expansion, expansion, expansions)
    compaction->nodes[expansion->node] = true;
}

static int move_ints(Compaction *compaction, int first, int count) {
  Engine *engine = compaction->engine;
  if (count == 0)
    return 0;
  if (!compaction->ints[first])
    compaction->ints[first] = 1 + ints_append(engine->arena, &engine->graph.ints,
                                              compaction->old.ints.items + first, count);
  return compaction->ints[first] - 1;
}

// A frame's caller lies on the way to each node that has the frame, and so has moved before.
static int move_frame(Compaction *compaction, int number) {
  Engine *engine = compaction->engine;
  if (!compaction->frames[number]) {
    Frame frame = compaction->old.frames.items[number];
    frame.caller = compaction->nodes[frame.caller] - 1;
    frame.reach = frame.reserved = NONE;
    PUSH(engine->arena, engine->graph.frames, frame);
    compaction->frames[number] = engine->graph.frames.count;
  }
  return compaction->frames[number] - 1;
}

static int move_stacks(Compaction *compaction, int first, int count) {
  Engine *engine = compaction->engine;
  if (compaction->stacks[first])
    return compaction->stacks[first] - 1;
  compaction->stacks[first] = engine->graph.stacks.count + 1;
  for (int i = 0; i < count; i++) {
    Stack stack = compaction->old.stacks.items[first + i];
    stack.frame = move_frame(compaction, stack.frame);
    stack.bindings = move_ints(compaction, stack.bindings, stack.op->routine->slot_count);
    PUSH(engine->arena, engine->graph.stacks, stack);
  }
  return compaction->stacks[first] - 1;
}

static int move_set(Compaction *compaction, int number) {
  Engine *engine = compaction->engine;
  if (number != NONE && !compaction->sets[number]) {
    StackSet set = compaction->old.stack_sets.items[number];
    set.first = move_stacks(compaction, set.first, set.count);
    PUSH(engine->arena, engine->graph.stack_sets, set);
    compaction->sets[number] = engine->graph.stack_sets.count;
  }
  return number == NONE ? NONE : compaction->sets[number] - 1;
}

void compact_nodes(Compaction *compaction) {
  Engine *engine = compaction->engine;
  const Node *old = compaction->old.nodes.items;
  for (int i = compaction->old.nodes.count - 1; i >= 0; i--)
    if (compaction->nodes[i]) {
      compaction->snapshots[old[i].snapshot] = true;
      if (old[i].previous != NONE)
        compaction->nodes[old[i].previous] = true;
    }
  history_compact(&engine->history, compaction->snapshots);
  for (int i = 0; i < compaction->old.nodes.count; i++) {
    if (!compaction->nodes[i])
      continue;
    Node node = old[i];
    node.previous = node.previous == NONE ? NONE : compaction->nodes[node.previous] - 1;
    node.snapshot = compaction->snapshots[node.snapshot] - 1;
    node.frame = move_frame(compaction, node.frame);
    node.bindings = move_ints(compaction, node.bindings, node.op->routine->slot_count);
    node.stacks = move_set(compaction, node.stacks);
    node.pending = NONE;
    PUSH(engine->arena, engine->graph.nodes, node);
    compaction->nodes[i] = engine->graph.nodes.count;
  }
}

static void move_expansion(Compaction *compaction, Expansion *expansion) {
  expansion->node = compaction->nodes[expansion->node] - 1;
  const Engine *engine = compaction->engine;
  const Node *node = engine_node(engine, expansion->node);
  if (expansion->phase == PHASE_MATCHES && expansion->may_bind) {
    expansion->cursors =
        move_ints(compaction, expansion->cursors, query_cursor_count(&node->op->query));
  } else if (expansion->phase == PHASE_METHODS) {
    int count = engine->program.procedures[node->op->callee].cursor_count;
    expansion->cursors = move_ints(compaction, expansion->cursors, count);
    expansion->owner = move_frame(compaction, expansion->owner);
  } else if (expansion->phase == PHASE_STACKS && expansion->owner != NONE) {
    expansion->owner = move_stacks(compaction, expansion->owner, expansion->end);
  }
}

void compact_move(Compaction *compaction, int *node, Expansions expansions) {
  if (*node != NONE)
    *node = compaction->nodes[*node] - 1;
  EACH (Expansion, expansion, expansions)
    move_expansion(compaction, expansion);
}

void compact_end(Compaction *compaction) {
  Engine *engine = compaction->engine;
  Graph *old = &compaction->old;
  free_places(engine, compaction->nodes, old->nodes.count);
  free_places(engine, compaction->frames, old->frames.count);
  free_places(engine, compaction->ints, old->ints.count);
  free_places(engine, compaction->stacks, old->stacks.count);
  free_places(engine, compaction->sets, old->stack_sets.count);
  free_places(engine, compaction->snapshots, compaction->snapshot_count);
  DISCARD(engine->arena, old->nodes);
  DISCARD(engine->arena, old->frames);
  DISCARD(engine->arena, old->ints);
  DISCARD(engine->arena, old->stacks);
  DISCARD(engine->arena, old->stack_sets);
}
