// The action sequences of the plans given so far. A node's place in this trie counts as part of its
// state, so looking for a further plan is again a finite search, which any strategy can do.
#ifndef SYSTOLE_SEARCH_EXPAND_PLAN_TRIE_H
#define SYSTOLE_SEARCH_EXPAND_PLAN_TRIE_H

#include "ir/model.h"
#include "plan/plan.h"

// A place is NONE once the actions have left the trie. A zeroed trie is empty.
typedef struct {
  Interner names; // the original ones, so that it serves any model that passes have made
  Interner edges; // (place, action, objects), leading to the place that is its id plus one
  Interner ends;  // the places where a plan ends
} PlanTrie;

static inline int plan_trie_start(const PlanTrie *trie) {
  return trie->ends.keys.count > 0 ? 0 : NONE;
}

void plan_trie_add(Arena *arena, PlanTrie *trie, const Plan *plan);

// The place after an action with the given arguments.
int plan_trie_follow(const PlanTrie *trie, int place, const Model *model, const Action *action,
                     const int *args);

static inline bool plan_trie_ends_at(const PlanTrie *trie, int place) {
  return interner_find_ints(&trie->ends, &place, 1) != NONE;
}

#endif
