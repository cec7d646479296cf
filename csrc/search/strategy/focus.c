#include "search/strategy/focus.h"

static void toggle(Engine *engine, Focus *focus, int fact) {
  while (focus->has.count <= fact)
    PUSH(engine->arena, focus->has, false);
  focus->has.items[fact] = !focus->has.items[fact];
  PUSH(engine->arena, focus->facts, fact);
}

void focus_move(Engine *engine, Focus *focus, Anchor *anchor, const Node *node, double value) {
  EACH (const int, fact, focus->facts)
    focus->has.items[*fact] = false;
  focus->facts.count = 0;
  if (value < anchor->value)
    *anchor = (Anchor){value, node->snapshot, node->snapshot, 0};
  anchor->changes += anchor->latest != node->snapshot;
  anchor->latest = node->snapshot;
  const History *history = &engine->history;
  int at = node->snapshot;
  for (; at > anchor->snapshot && focus->facts.count < TUNE_FOCUS_FLIPS;
       at = history->snapshots.items[at].parent) {
    Ints changes = history_changes(history, at);
    EACH (const int, fact, changes)
      toggle(engine, focus, *fact);
  }
  focus->is_lost = at != anchor->snapshot;
  engine->meter.work += focus->facts.count / 4;
}

typedef struct {
  bool any, in_focus;
} Reads;

static void note_reads(Engine *engine, const Focus *focus, const Query *query,
                       const Value *bindings, Reads *reads) {
  int *row = engine->joiner.row;
  EACH (const Test, test, query->tests)
    if (test->kind == TEST_ATOM && !test->rigid && terms_resolve(test->args, bindings, row)) {
      int fact = state_find(&engine->state, test->predicate, row);
      reads->any = true;
      reads->in_focus |= fact != NONE && fact < focus->has.count && focus->has.items[fact];
      engine->meter.work++;
    }
}

bool focus_admits(Engine *engine, const Focus *focus, const Node *node, const Node *successor) {
  if (focus->is_lost || focus->facts.count == 0)
    return !focus->is_lost;
  const Value *bindings = engine_bindings(engine, successor);
  Reads reads = {false, false};
  if (successor->op == node->op + 1) {
    note_reads(engine, focus, &node->op->query, bindings, &reads);
  } else if (successor->op == successor->op->routine->ops.items) {
    note_reads(engine, focus, &successor->op->routine->entry, bindings, &reads);
    note_reads(engine, focus, &successor->op->query, bindings, &reads);
  }
  return reads.in_focus || !reads.any;
}
