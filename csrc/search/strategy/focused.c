#include "search/strategy/focused.h"

#include "search/prune/lookahead.h"
#include "search/strategy/focus.h"
#include "support/queue.h"

// A node is known to offer a choice only once it has had two successors.
typedef struct {
  Expansion expansion;
  int made[2]; // those, or NONE
  Anchor anchor;
} Open;

typedef struct {
  VEC(Open) open;
  Queue near;          // of indices in `open`
  Queue far;           // of nodes that were out of focus, each of which starts a new one
  Open current;        // whose successors are being made
  Focus focus, others; // of that, and room for any other
} Focused;

static Open open_node(int node, Anchor anchor) {
  return (Open){{.node = node}, {NONE, NONE}, anchor};
}

// Brings the anchor up to the node, and returns the node's rank.
static Rank judge(Engine *engine, Open *open, Focus *focus) {
  const Node *node = engine_node(engine, open->expansion.node);
  engine_visit(engine, node);
  int debt = lookahead_debt(engine, node);
  focus_move(engine, focus, &open->anchor, node, debt);
  return (Rank){debt + open->anchor.changes, debt};
}

static int next_successor(Engine *engine, Expansion *expansion) {
  return expansion->phase == PHASE_DONE ? NONE : successors_next(engine, expansion);
}

// Goes on from a node to the next choice, and queues that.
static void pursue(Engine *engine, Focused *search, int node) {
  Open open;
  int run = 0;
  do {
    open = open_node(node, search->current.anchor);
    node = open.made[0] = next_successor(engine, &open.expansion);
    open.made[1] = next_successor(engine, &open.expansion);
  } while (node != NONE && open.made[1] == NONE && ++run < TUNE_FOCUS_RUN);
  if (node == NONE)
    return;
  queue_push(engine->arena, &search->near, judge(engine, &open, &search->others),
             search->open.count);
  PUSH(engine->arena, search->open, open);
  meter_charge(&engine->meter, 12);
}

// The current node's next successor, or NONE.
static int take_successor(Engine *engine, Open *current) {
  int node = current->made[0];
  current->made[0] = current->made[1];
  current->made[1] = NONE;
  return node != NONE ? node : next_successor(engine, &current->expansion);
}

// False if nothing is open.
static bool take_node(Engine *engine, Focused *search) {
  if (search->near.entries.count > 0)
    search->current = search->open.items[queue_pop(&search->near).item];
  else if (search->far.entries.count > 0)
    search->current = open_node(queue_pop(&search->far).item, (Anchor){.value = INFINITY});
  else
    return false;
  judge(engine, &search->current, &search->focus);
  meter_charge(&engine->meter, 8);
  return true;
}

void *focused_start(Engine *engine, int root) {
  Focused *search = NEW(engine->arena, Focused, 1);
  search->current = open_node(root, (Anchor){.value = INFINITY});
  judge(engine, &search->current, &search->focus);
  return search;
}

Progress focused_advance(Engine *engine, void *data, int64_t until) {
  Focused *search = data;
  while (engine->solution == NONE) {
    if (engine->meter.work >= until)
      return PROGRESS_PAUSED;
    int node = take_successor(engine, &search->current);
    if (node == NONE) {
      if (engine->solution == NONE && !take_node(engine, search))
        return PROGRESS_EXHAUSTED;
    } else if (focus_admits(engine, &search->focus,
                            engine_node(engine, search->current.expansion.node),
                            engine_node(engine, node))) {
      pursue(engine, search, node);
    } else {
      queue_push(engine->arena, &search->far, (Rank){search->current.anchor.value, 0}, node);
      meter_charge(&engine->meter, 4);
    }
  }
  return PROGRESS_SOLVED;
}
