#include "search/expand/plan_trie.h"

#include "search/compile/domains.h"

enum { MAX_EDGE_SIZE = MAX_ARITY + 2 };

// Marks name the original actions, so plans that differ only in a pass's helpers count as one.
static int spell_edge(int *edge, int place, const Mark *mark, const int *args) {
  edge[0] = place;
  edge[1] = mark->task;
  for (int i = 0; i < mark->args.count; i++)
    edge[i + 2] = term_value(mark->args.items[i], args);
  return mark->args.count + 2;
}

int plan_trie_follow(const PlanTrie *trie, int place, const Action *action, const int *args) {
  int edge[MAX_EDGE_SIZE];
  EACH (const Mark, mark, action->marks)
    if (mark->method == NONE && place != NONE) {
      int id = interner_find_ints(&trie->edges, edge, spell_edge(edge, place, mark, args));
      place = id == NONE ? NONE : id + 1;
    }
  return place;
}

int plan_trie_extend(Arena *arena, PlanTrie *trie, int place, const Action *action,
                     const int *args) {
  int edge[MAX_EDGE_SIZE];
  EACH (const Mark, mark, action->marks)
    if (mark->method == NONE)
      place = interner_add_ints(arena, &trie->edges, edge, spell_edge(edge, place, mark, args)) + 1;
  return place;
}
