// The action sequences of the plans given so far. A node's place in this trie counts as part of its
// state, so looking for a further plan is again a finite search, which any strategy can do.
#ifndef SYSTOLE_SEARCH_EXPAND_PLAN_TRIE_H
#define SYSTOLE_SEARCH_EXPAND_PLAN_TRIE_H

#include "ir/model.h"

// A place is NONE once the actions have left the trie. A zeroed trie is empty.
typedef struct {
  Interner edges; // (place, action's name, objects), leading to the place that is its id plus one
  Interner ends;  // the places where a plan ends
} PlanTrie;

static inline int plan_trie_start(const PlanTrie *trie) {
  return trie->ends.keys.count > 0 ? 0 : NONE;
}

// The place after an action with the given arguments. `extend` adds it if need be.
int plan_trie_follow(const PlanTrie *trie, int place, const Action *action, const int *args);
int plan_trie_extend(Arena *arena, PlanTrie *trie, int place, const Action *action,
                     const int *args);

static inline void plan_trie_end(Arena *arena, PlanTrie *trie, int place) {
  interner_add_ints(arena, &trie->ends, &place, 1);
}

static inline bool plan_trie_ends_at(const PlanTrie *trie, int place) {
  return interner_find_ints(&trie->ends, &place, 1) != NONE;
}

#endif
