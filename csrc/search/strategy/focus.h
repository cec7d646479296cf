// Where several things are wrong, a step seldom mends one without breaking another, and a search of
// the plateau tries all combinations of unrelated steps. A focus is what has changed since the
// value last fell on the way to a node. A step is in focus if it reads one of those facts.
#ifndef SYSTOLE_SEARCH_STRATEGY_FOCUS_H
#define SYSTOLE_SEARCH_STRATEGY_FOCUS_H

#include "search/expand/engine.h"

// The last node on a path whose value was less than all before it.
typedef struct {
  double value;
  int snapshot;
  int latest;  // the snapshot of the last node that had a value
  int changes; // of that, since this node
} Anchor;

// A zeroed focus is empty.
typedef struct {
  Ints facts;
  VEC(bool) has; // by fact
  bool is_lost;  // too much has changed
} Focus;

// Takes the anchor of a node's parent to that of the node, and gives the node's focus.
void focus_move(Engine *engine, Focus *focus, Anchor *anchor, const Node *node, double value);

// Whether the step from that node to a successor is in focus. It is if nothing has changed, or if
// it reads no fact.
bool focus_admits(Engine *engine, const Focus *focus, const Node *node, const Node *successor);

#endif
