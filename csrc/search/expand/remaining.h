// What is left to do at a node, as the unfinished part of each routine.
#ifndef SYSTOLE_SEARCH_EXPAND_REMAINING_H
#define SYSTOLE_SEARCH_EXPAND_REMAINING_H

#include "search/expand/engine.h"

// A routine from one operation on.
typedef struct {
  const Op *op;
  int bindings; // in `Graph.ints`
  int frame;
  bool is_top; // of its stack; if not, the rest before it returns to it
  int stack;   // its place among the stacks of `set`
  int set;     // NONE if there is a single stack
} Rest;

typedef VEC(Rest) Rests;

// Lists the rests in an order in which they may run, the running stack first. A table has many
// callers, and its first stands in for all.
void remaining_list(Engine *engine, Arena *arena, const Node *node, Rests *rests);

#endif
