#include "search/strategy/best_first.h"

#include <math.h>

#include "search/expand/stacks.h"

typedef struct {
  RankFunction *rank;
  void *rank_data;
  Queue open; // fresh nodes, and complements of indices in `parked`
  VEC(Expansion) parked, stack;
} BestFirst;

static void open_item(Engine *engine, BestFirst *search, Rank rank, int item) {
  queue_push(engine->arena, &search->open, rank, item);
  meter_charge(&engine->meter, 8);
}

void *best_first_start(Engine *engine, int root, RankFunction *rank, void *rank_data) {
  BestFirst *search = NEW(engine->arena, BestFirst, 1);
  *search = (BestFirst){.rank = rank, .rank_data = rank_data};
  open_item(engine, search, (Rank){engine->policy.optimal ? 0 : INFINITY, 0}, root);
  return search;
}

// A call that a switch has just led to has the state and the tasks of the node before.
static bool is_ranked(const Engine *engine, const Node *node) {
  // Under left recursion, all the progress is made between one answer of a table and the next.
  if (node->op->kind == OP_RETURN)
    return isfinite(engine->request->bound) && engine_frame(engine, node)->table != NONE;
  if (node->stacks == NONE)
    return node->op->kind == OP_CALL;
  return stacks_offer_choice(engine, node) ||
         (node->op->kind == OP_CALL &&
          !stacks_offer_choice(engine, engine_node(engine, node->previous)));
}

// After a batch of successors, the rest of an expansion waits its turn again.
static void expand(Engine *engine, BestFirst *search, QueueEntry entry) {
  int64_t until = engine->meter.work + TUNE_BATCH_WORK;
  Expansion first =
      entry.item < 0 ? search->parked.items[~entry.item] : (Expansion){.node = entry.item};
  PUSH(engine->arena, search->stack, first);
  for (int made = 0; search->stack.count > 0 && engine->solution == NONE &&
                     made < TUNE_BATCH_SIZE && engine->meter.work < until;) {
    int successor = successors_next(engine, &LAST(search->stack));
    search->stack.count -= LAST(search->stack).phase == PHASE_DONE;
    if (successor == NONE)
      continue;
    made++;
    const Node *node = engine_node(engine, successor);
    if (engine->policy.optimal && engine_is_goal(node))
      open_item(engine, search, (Rank){node->cost, -INFINITY}, successor);
    else if (is_ranked(engine, node))
      open_item(engine, search,
                search->rank(engine, search->rank_data, node,
                             &(Parent){engine_node(engine, first.node), entry.rank}),
                successor);
    else
      PUSH(engine->arena, search->stack, (Expansion){.node = successor});
  }
  for (; search->stack.count > 0; search->stack.count--) {
    open_item(engine, search, entry.rank, ~search->parked.count);
    PUSH(engine->arena, search->parked, LAST(search->stack));
  }
}

Progress best_first_advance(Engine *engine, void *data, int64_t until) {
  BestFirst *search = data;
  while (search->open.entries.count > 0 && engine->solution == NONE) {
    if (engine->meter.work >= until)
      return PROGRESS_PAUSED;
    expand(engine, search, queue_pop(&search->open));
  }
  return engine->solution == NONE ? PROGRESS_EXHAUSTED : PROGRESS_SOLVED;
}
