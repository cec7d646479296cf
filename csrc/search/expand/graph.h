// What a search has built. Nodes never change, so a strategy may take them up in any order.
#ifndef SYSTOLE_SEARCH_EXPAND_GRAPH_H
#define SYSTOLE_SEARCH_EXPAND_GRAPH_H

#include "search/compile/program.h"
#include "state/hash_map.h"
#include "state/history.h"

// A routine that is about to run one of its operations in some state.
typedef struct {
  Op *op;
  int frame;
  int bindings; // in `Graph.ints`
  int snapshot;
  int prefix;   // the actions so far, as a place in the plans to avoid
  int previous; // the node that led here; after a tabled call, the call
  int answer;   // after a tabled call, the return that it was fed; else NONE
  int pending;  // the landmarks that have not held on the way here
  int depth, length;
  double cost;
} Node;

// What happens when a routine returns. A tail call inherits its caller's frame.
typedef struct {
  Hash below;    // stands for all the remaining tasks below
  int caller;    // the node whose call goes on; NONE at the root and in a table
  int table;     // the table that gets the answer, or NONE
  int reach;     // lookahead's set of what these may achieve
  int reserved;  // the facts that these cannot do without
  bool returns;  // the caller needs values for its open arguments
  double start;  // the cost at which the innermost table began, or zero
  Estimate rest; // cost: of these within that table; steps: also of its first caller
} Frame;

enum { ROOT_FRAME };

// One call in one state, solved once for all who make it.
typedef struct {
  int start; // the first consumer
  Ints consumers, answers;
} Table;

// Sizes that the graph can be cut back to.
typedef struct {
  int nodes, frames, ints, snapshots, tables;
} Extent;

typedef struct {
  VEC(Node) nodes;
  VEC(Frame) frames;
  Ints ints; // bindings, cursors and method orders
  VEC(Table) tables;
  HashMap seen; // nodes and answers; under a bound, to their index in `seen_costs`
  VEC(double) seen_costs;
  HashMap calls; // (task, arguments, state) to its table, or NONE if made only once
  Extent pinned; // tables refer to things up to here
} Graph;

#endif
