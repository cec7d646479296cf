#include "search/expand/tree.h"

static void append(TreeBuilder *tree, const Mark *mark, const Term *args) {
  tree->broken |=
      !plan_append(tree->plan, mark->task, mark->method, args, mark->args.count, mark->children);
}

void tree_add(TreeBuilder *tree, MarkList *list, const Mark *mark, const Term *args) {
  if (list) {
    RESERVE(tree->arena, tree->args, 1);
    HeldMark held = {mark, ints_append(tree->arena, &tree->args, args, mark->args.count),
                     tree->time, NONE};
    PUSH(tree->arena, tree->held, held);
    tree_add_list(tree, list, (MarkList){tree->held.count - 1, tree->held.count - 1});
  } else {
    append(tree, mark, args);
  }
  tree->time += mark->method == NONE;
}

static void release(TreeBuilder *tree, MarkList marks) {
  Plan *plan = tree->plan;
  Ints placed = {0}; // pairs of an action's time and its node
  for (int i = marks.first; i != NONE; i = tree->held.items[i].next) {
    const HeldMark *held = &tree->held.items[i];
    if (held->mark->method == NONE)
      ints_append(tree->arena, &placed, (int[]){held->time, plan->nodes.count}, 2);
    append(tree, held->mark, tree->args.items + held->args);
  }
  for (int i = 0; i < placed.count && !tree->broken; i += 2)
    plan->actions.items[placed.items[i]] = placed.items[i + 1];
  tree->held.count = tree->args.count = 0;
}

void tree_add_list(TreeBuilder *tree, MarkList *list, MarkList marks) {
  if (!list) {
    release(tree, marks);
  } else if (marks.first != NONE) {
    *(list->first == NONE ? &list->first : &tree->held.items[list->last].next) = marks.first;
    list->last = marks.last;
  }
}
