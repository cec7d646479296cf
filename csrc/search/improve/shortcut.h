// A small A* search from a call of the plan, for a cheaper way to the end of a stretch or to a
// position within it. After Nakhost and Müller, "Action Elimination and Plan Neighborhood
// Graph Search" (2010).
#ifndef SYSTOLE_SEARCH_IMPROVE_SHORTCUT_H
#define SYSTOLE_SEARCH_IMPROVE_SHORTCUT_H

#include "search/expand/moves.h"
#include "search/improve/needs.h"
#include "support/queue.h"

// The room that searches work in.
typedef struct {
  Needs *needs;
  double *bound;     // that of the engine's request, which a search lowers for a while
  Queue open, later; // the nodes that are novel, and the others
  VEC(Expansion) stack;
  VEC(double) outside; // by node: the least cost of the tasks that wait outside its table
  VEC(Word) pairs;     // a bit for each pair of a call and a literal, by its hash
  Script way;
  bool starved; // a search has run out of work
} Shortcuts;

// A call, with some of the operations after it in its routine.
typedef struct {
  int span; // how many operations, the call's included
  int end;  // the position after them
} Stretch;

typedef struct {
  StandIn from;  // at a call
  double cost;   // an end must be reached for less than this, counted from the root
  bool must_fit; // and meet the needs of the rest of the plan, as any earlier position must
  int64_t work;
  Stretch stretch;
} Wish;

typedef struct {
  int node;       // it descends from the wish's and passes no table; NONE if there is no shortcut
  int position;   // that it leads to
  bool is_proven; // there is no cheaper way to the end
} Shortcut;

// The stretch of just the call at a position.
static inline Stretch stretch_of_call(const Incumbent *plan, int position) {
  return (Stretch){1, incumbent_at(plan, position)->end};
}

// Extends the stretch that begins at `from` by its routine's next call. False if there is none.
bool stretch_extend(const Incumbent *plan, StandIn from, Stretch *stretch);

Shortcut shortcut_find(Shortcuts *room, Wish wish);

#endif
