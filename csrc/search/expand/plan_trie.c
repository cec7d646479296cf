#include "search/expand/plan_trie.h"

#include "search/compile/domains.h"

enum { MAX_EDGE_SIZE = MAX_ARITY + 2 };

static int add_name(Arena *arena, PlanTrie *trie, const Interner *symbols, int symbol) {
  return interner_add(arena, &trie->names, interner_key(symbols, symbol),
                      interner_key_size(symbols, symbol));
}

static int find_name(const PlanTrie *trie, const Interner *symbols, int symbol) {
  return interner_find(&trie->names, interner_key(symbols, symbol),
                       interner_key_size(symbols, symbol));
}

void plan_trie_add(Arena *arena, PlanTrie *trie, const Plan *plan) {
  int place = 0;
  EACH (const int, action, plan->actions) {
    const PlanNode *node = &plan->nodes.items[*action];
    int edge[MAX_EDGE_SIZE] = {place, add_name(arena, trie, &plan->symbols, node->task)};
    for (int i = 0; i < node->arg_count; i++)
      edge[i + 2] = add_name(arena, trie, &plan->symbols, plan_arg(plan, node, i));
    place = interner_add_ints(arena, &trie->edges, edge, node->arg_count + 2) + 1;
  }
  interner_add_ints(arena, &trie->ends, &place, 1);
}

// Marks name the original actions, so plans that differ only in a pass's helpers count as one.
int plan_trie_follow(const PlanTrie *trie, int place, const Model *model, const Action *action,
                     const int *args) {
  EACH (const Mark, mark, action->marks) {
    if (mark->method != NONE || place == NONE)
      continue;
    int edge[MAX_EDGE_SIZE] = {place, find_name(trie, &model->symbols, mark->task)};
    for (int i = 0; i < mark->args.count; i++) {
      const Object *object = &model->objects.items[term_value(mark->args.items[i], args)];
      edge[i + 2] = find_name(trie, &model->symbols, object->original);
    }
    int id = interner_find_ints(&trie->edges, edge, mark->args.count + 2);
    place = id == NONE ? NONE : id + 1;
  }
  return place;
}
