// The built-in heuristics, each a function of a node. Any of them can guide any strategy.
#ifndef SYSTOLE_SEARCH_HEURISTIC_HEURISTIC_H
#define SYSTOLE_SEARCH_HEURISTIC_HEURISTIC_H

#include "search/expand/engine.h"

typedef struct {
  const char *name, *description;
  bool admissible; // it never exceeds the cost of the cheapest way to finish
  bool grounds;    // it needs the engine's grounding
  // Makes its data. May be NULL.
  void *(*start)(Engine *engine);
  // The state is the node's.
  double (*value)(Engine *engine, void *data, const Node *node);
} Heuristic;

extern const Heuristic heuristics[];
extern const int heuristic_count;

// The number of the heuristic with this name, or NONE.
int heuristic_find(const char *name);

// Does the grounding that a heuristic's first use would do, but stops when the meter passes
// `until`. Tells whether that is done.
bool heuristic_prepare(Engine *engine, int heuristic, int64_t until);

// Brings the state to the node's, and starts the heuristic if this engine has not yet.
double heuristic_value(Engine *engine, int heuristic, const Node *node);

#endif
