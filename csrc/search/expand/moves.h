// The ways to go on from a node, with none left out. They come one at a time, so a node with
// millions of them costs only as much as is tried.
#ifndef SYSTOLE_SEARCH_EXPAND_MOVES_H
#define SYSTOLE_SEARCH_EXPAND_MOVES_H

#include "search/expand/engine.h"

typedef enum {
  PHASE_FRESH,
  PHASE_MATCHES,   // of a check or an action
  PHASE_METHODS,   // and the matches of their preconditions
  PHASE_STACKS,    // to go on with
  PHASE_FORCED,    // a return, a fork or a join
  PHASE_ANSWERS,   // that a table had when this call came; see prune/tabling.h
  PHASE_CONSUMERS, // that a table had when this return came
  PHASE_DONE,
} Phase;

// How far a node has been expanded. `(Expansion){.node = node}` is the start.
typedef struct {
  int node;
  Phase phase;
  int next, end; // among the methods, stacks, answers or consumers
  int owner;     // the methods' frame, the saved stacks, or the table
  int cursors;   // in `Graph.ints`; a method order of its own follows them
  bool resume;   // the cursors describe a match
  bool may_bind; // the node has an open variable
  bool own_order;
  bool fruitful; // something has matched
} Expansion;

typedef enum { MOVE_CHECK, MOVE_APPLY, MOVE_DECOMPOSE, MOVE_SWITCH, MOVE_FORCED } MoveKind;

// A successor that is not yet in the graph. Its bindings are the joiner's.
typedef struct {
  MoveKind kind;
  Node node;    // until an action is applied, it stands before that
  bool rebinds; // the bindings may differ from those that `node` refers to
} Move;

// The functions here need the state to be that of the expansion's node.

// Takes a fresh expansion to its moves. The return of the initial network has none.
void moves_begin(Engine *engine, Expansion *expansion);

// The same for a call whose methods are to run in the given frame.
void moves_begin_methods(Engine *engine, Expansion *expansion, int frame);

// The methods of such an expansion, which the caller may permute before the first move.
int *moves_own_order(Engine *engine, Expansion *expansion);

// Finds the next move, or ends the expansion and returns false.
bool moves_next(Engine *engine, Expansion *expansion, Move *move);

// Applies the move's action, if it has one. The state is then that of its node.
void move_take(Engine *engine, Move *move);

// Adds the node of a move that was taken.
int move_add(Engine *engine, Move *move);

// Passes the returns, forks and joins from a node on, and returns the node after them.
int moves_settle(Engine *engine, int node);

bool node_has_open_slot(const Engine *engine, const Node *node);

#endif
