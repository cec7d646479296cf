// A partial pairing of a method's calls with the children of its node, which grows along the
// method's ordering: a call is open once all its predecessors are paired.
#ifndef SYSTOLE_PLAN_TREE_FRONTIER_H
#define SYSTOLE_PLAN_TREE_FRONTIER_H

#include "plan/tree/instance.h"

// The leaders are children that pick a call in a fixed order, which is sure to suit any pairing:
// that of the plan's list, or else that of their first actions. In that case the idle children,
// which have no actions, are left over. They are picked by a call, and the alike stand together.
typedef struct {
  int node;
  Groups groups;
  int rank;      // a leader's place in their order; an idle child's shape
  int shape_end; // of an idle child: the first one after it with another shape
} Child;

typedef struct {
  int unpaired; // of its predecessors
  int ready;    // once it is open: the time at which it may start
  int end;      // once it is paired: the time at which it is done; else NONE
} CallState;

typedef struct {
  int first, end;
} Range;

typedef struct {
  Instance *instance;
  VEC(Child) children; // the leaders, and then the idle
  Ints nodes;          // of `children`
  int leader_count;
  VEC(Range) idle; // by group: the idle children that its calls may pick

  int start; // before which no call may
  int next_leader;
  int paired;
  int latest_ready; // no open call's `ready` is above it
  VEC(CallState) calls;
  Ints subtasks;
  // An open call is undecided if others wait for it, and it has yet to choose between an idle child
  // and being left to the leaders. These are sets of slots, and of children.
  Word *undecided, *offered, *idle_left;
  int undecided_count;
  VEC(Word) bits;
} Frontier;

// Orders the children. `frontier` is zeroed, or was used before.
void frontier_start(Frontier *frontier, Instance *instance, bool as_listed);

// Makes the pairing empty. No call may be bound.
void frontier_reset(Frontier *frontier, int start);

// Pairs an open call, which is bound, with the next leader or an idle child. With the child NONE,
// offers an undecided call to the leaders.
typedef struct {
  int call, child;
  int end;
  bool was_undecided;
} Move;

void frontier_make(Frontier *frontier, Move *move);

// Takes back the last move that stands, and unbinds its call.
void frontier_undo(Frontier *frontier, const Move *move);

// Fills `key` with all that decides whether the pairing can be completed, in a form that is the
// same for interchangeable calls. All times up to `clip` count as one.
void frontier_key(const Frontier *frontier, int clip, Ints *key);

#endif
