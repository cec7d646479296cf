// What can be asked of a node from outside: by a hook, or by whoever explores a space.
#ifndef SYSTOLE_SEARCH_NODE_H
#define SYSTOLE_SEARCH_NODE_H

#include "plan/plan.h"
#include "search/compile/origins.h"
#include "search/hooks.h"
#include "state/hash.h"

bool search_node_holds(const SearchNode *node, int predicate, const int *objects);

// The arguments of the next true fact of a predicate, or NULL. `cursor` starts at zero.
const int *search_node_next_fact(const SearchNode *node, int predicate, int *cursor);

// Within one space or lane, nodes with equal keys have the same ways to finish.
Hash search_node_key(const SearchNode *node);

bool search_node_is_goal(const SearchNode *node);

// Whether several stacks may go on from the node.
bool search_node_has_choice(const SearchNode *node);

// The node just after the last decomposition or action, with `step` as the action, or NULL for a
// decomposition. False if there was none.
bool search_node_last_step(const SearchNode *node, SearchNode *after);

// A variable in `args` is one of the network's.
typedef struct {
  Symbol name;
  bool primitive;
  Terms args;
} OpenTask;

typedef struct {
  VEC(OpenTask) tasks; // in an order that the network allows
  Ints variables;      // their names, which may repeat; NONE if one has none
  bool partially_ordered;
  VEC(Ordering) ordering; // only if it is
} TaskNetwork;

TaskNetwork search_node_tasks(const SearchNode *node, Arena *arena, const Origin *origins);

typedef struct {
  const char *name; // NULL if there is no such heuristic
  const char *description;
  bool admissible;
} HeuristicInfo;

// The built-in heuristics are numbered from zero.
HeuristicInfo search_heuristic(int index);

// The functions below can run into the search's limits. A lane that does is given up.

// SEARCH_FOUND, or the limit that it ran into.
SearchOutcome search_node_estimate(const SearchNode *node, int heuristic, double *value);

// Fills the empty plan, which must use the search's allocator. Unless the node is a goal, it is
// flat and has the actions so far.
SearchOutcome search_node_plan(const SearchNode *node, Plan *plan);

#endif
