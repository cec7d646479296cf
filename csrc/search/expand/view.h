// Shows nodes and moves to the hooks.
#ifndef SYSTOLE_SEARCH_EXPAND_VIEW_H
#define SYSTOLE_SEARCH_EXPAND_VIEW_H

#include "search/expand/moves.h"

// The node must be in the graph.
SearchNode view_of(Engine *engine, const Node *node);

// Tells the `observe` hook of a move that is about to be taken.
void view_tell_move(Engine *engine, const Move *move);

static inline void view_show_move(Engine *engine, const Move *move) {
  if (engine->request->hooks.observe)
    view_tell_move(engine, move);
}

// Counts an expansion that has ended without any move as a dead end, and tells the hook.
void view_end_expansion(Engine *engine, const Expansion *expansion);

#endif
