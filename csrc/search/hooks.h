// How a caller watches and steers a search.
#ifndef SYSTOLE_SEARCH_HOOKS_H
#define SYSTOLE_SEARCH_HOOKS_H

#include "search/options.h"

typedef struct State State;

// A point of the search, as a hook sees it. It lasts until the hook returns.
typedef struct {
  const Method *method; // the method under way, or the model's network
  const Step *step;     // its next call or check; NULL at the goal, or when its precondition failed
  const int *bindings;  // by variable of `method`: an object, or negative while open
  int depth;            // decompositions so far
  int length;           // actions so far
  double cost;
  State *state;
} SearchNode;

bool search_node_holds(const SearchNode *node, int predicate, const int *objects);

// The arguments of the next true fact of a predicate, or NULL. `cursor` starts at zero.
const int *search_node_next_fact(const SearchNode *node, int predicate, int *cursor);

typedef enum {
  EVENT_DECOMPOSE, // `method` was just chosen, and its precondition holds
  EVENT_APPLY,     // the action of `step` is applicable with `bindings`; the state is that before
  EVENT_FAIL,      // `step`, the network's precondition or the goal has no way to go on
} SearchEvent;

// Any hook may be NULL. They run on the calling thread. All but `poll` may leave by longjmp, after
// which the search can only be freed.
typedef struct {
  void *context;
  // Called every few milliseconds at most. Returning false stops the search.
  bool (*poll)(void *context, const SearchCounters *counters);
  // These three are called at calls of compound tasks.
  // Permutes the task's methods (indices in the model), and returns how many of them to try.
  int (*order)(void *context, const SearchNode *node, int *methods, int count);
  bool (*prune)(void *context, const SearchNode *node);
  // Makes the search greedy best-first on the value, least first.
  double (*heuristic)(void *context, const SearchNode *node);
  void (*observe)(void *context, SearchEvent event, const SearchNode *node);
} SearchHooks;

#endif
