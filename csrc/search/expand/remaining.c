#include "search/expand/remaining.h"

// Lists one stack from its top. Returns the first caller of the table that it ends in, or NONE.
static int list_stack(Engine *engine, Arena *arena, Rest rest, Rests *rests) {
  for (;;) {
    PUSH(arena, *rests, rest);
    const Frame *frame = &engine->graph.frames.items[rest.frame];
    if (frame->caller == NONE)
      return frame->table == NONE ? NONE : engine->graph.tables.items[frame->table].start;
    const Node *caller = engine_node(engine, frame->caller);
    rest = (Rest){caller->op + 1, caller->bindings, caller->frame, false, rest.stack, rest.set};
  }
}

static int list_place(Engine *engine, Arena *arena, const Node *node, int place, Rests *rests) {
  const Stack *stack = engine_stack(engine, engine_stacks(engine, node), place);
  Rest rest = {stack_rest(stack), stack->bindings, stack->frame, true, place, node->stacks};
  return list_stack(engine, arena, rest, rests);
}

// A fork comes after its branches, and of those the ones that wait come last.
static int list_others(Engine *engine, Arena *arena, const Node *node, Rests *rests) {
  const StackSet *set = engine_stacks(engine, node);
  const Stack *stacks = engine_stack(engine, set, 0);
  int consumer = NONE;
  for (int place = set->count - 1; place >= 0; place--) {
    if (place == set->running || stacks[place].waits > 0)
      continue;
    if (stacks[place].waits == FORKED && stacks[place].has_roles)
      for (int branch = place + 1; branch < set->count; branch++)
        if (stacks[branch].parent == place && stacks[branch].waits > 0)
          list_place(engine, arena, node, branch, rests);
    consumer = list_place(engine, arena, node, place, rests);
  }
  return consumer;
}

void remaining_list(Engine *engine, Arena *arena, const Node *node, Rests *rests) {
  rests->count = 0;
  for (bool is_top = true;; is_top = false) {
    const StackSet *set = engine_stacks(engine, node);
    Rest running = {node->op + !is_top,     node->bindings, node->frame, is_top,
                    set ? set->running : 0, node->stacks};
    int consumer = list_stack(engine, arena, running, rests);
    if (set)
      consumer = list_others(engine, arena, node, rests);
    if (consumer == NONE)
      break;
    node = engine_node(engine, consumer);
  }
  engine->meter.work += rests->count;
}
