// How a caller watches and steers a search.
#ifndef SYSTOLE_SEARCH_HOOKS_H
#define SYSTOLE_SEARCH_HOOKS_H

#include "search/options.h"

typedef struct Engine Engine;

// A node from outside. It lasts until the hook returns, or until the next call on its space.
// node.h has what can be asked of it.
typedef struct {
  const Model *model;
  const Method *method; // the method under way, or the model's network
  const Step *step;     // its next call or check; NULL at the goal, or when its precondition failed
  const int *bindings;  // by variable of `method`: an object, or negative while open
  int depth;            // decompositions so far
  int length;           // actions so far
  double cost;
  const char *lane;
  Engine *engine;
  int index;
} SearchNode;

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
  // These three are called at calls of compound tasks, and the last also at a choice among stacks.
  // Permutes the task's methods (indices in the model), and returns how many of them to try.
  int (*order)(void *context, const SearchNode *node, int *methods, int count);
  bool (*prune)(void *context, const SearchNode *node);
  // Guides the strategy that the options name.
  double (*heuristic)(void *context, const SearchNode *node);
  void (*observe)(void *context, SearchEvent event, const SearchNode *node);
} SearchHooks;

typedef enum {
  SEARCH_FOUND,
  SEARCH_EXHAUSTED, // proven: this model has no such plan
  SEARCH_CUT_OFF,   // exhausted after a depth limit, a `once` guard or a hook cut something
  SEARCH_PAUSED,    // at the end of a slice of work
  SEARCH_STOPPED,   // by `poll`
  SEARCH_OUT_OF_MEMORY,
  SEARCH_BROKEN_MARKS, // a solution's marks form no tree: the fault of a pass
} SearchOutcome;

#endif
