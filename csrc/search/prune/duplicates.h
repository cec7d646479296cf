// Drops a node that has been reached before, at no more cost.
#ifndef SYSTOLE_SEARCH_PRUNE_DUPLICATES_H
#define SYSTOLE_SEARCH_PRUNE_DUPLICATES_H

#include "search/expand/fingerprint.h"

// Records the node under a fingerprint of its state and tasks, and tells whether it is new.
bool duplicates_admit(Engine *engine, const Node *node, Hash key);

void duplicates_forget(Engine *engine);

// A search that has come far without one failure is most likely writing out a forced plan. Until it
// meets one, it looks for repeats and dead ends only at some depths, which every long path passes.
static inline bool engine_skips_checks(const Engine *engine, const Node *node) {
  return node->depth > TUNE_FORCED_DEPTH && node->depth % TUNE_FORCED_STRIDE != 0 &&
         engine_failures(engine) == 0;
}

#endif
