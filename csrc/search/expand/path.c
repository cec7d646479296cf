#include "search/expand/path.h"

#include "search/expand/stacks.h"

bool path_takes_step(const Engine *engine, const Node *from, const Node *to) {
  if (from->op->kind == OP_RETURN || from->op->kind == OP_FORK || stacks_offer_choice(engine, from))
    return false;
  return to->stacks == from->stacks || to->stacks == NONE;
}

int path_to(Engine *engine, Arena *arena, int node, Path *path) {
  path->count = 0;
  Ints detours = {0}; // pairs of the consumer to go back to, and the start of its table
  for (const Node *to; (to = engine_node(engine, node))->previous != NONE;) {
    engine->meter.work++;
    if (to->answer != NONE) {
      int table = engine_frame(engine, engine_node(engine, to->answer))->table;
      PUSH(arena, detours, to->previous);
      PUSH(arena, detours, engine->graph.tables.items[table].start);
      node = to->answer;
      continue;
    }
    PathStep step = {to->previous, node};
    if (detours.count > 0 && step.from == LAST(detours)) {
      detours.count -= 2;
      step.from = detours.items[detours.count];
    }
    const Node *from = engine_node(engine, step.from);
    if (path_takes_step(engine, from, to))
      PUSH(arena, *path, step);
    node = step.from;
  }
  return node;
}
