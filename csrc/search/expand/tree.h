// Builds a plan from marks. Those of one stack come in postfix order. Those of the branches of a
// fork come mixed, and are held back until they can be put one branch after the other.
#ifndef SYSTOLE_SEARCH_EXPAND_TREE_H
#define SYSTOLE_SEARCH_EXPAND_TREE_H

#include "ir/model.h"
#include "plan/plan.h"

typedef struct {
  const Mark *mark;
  int args; // in `TreeBuilder.args`
  int time; // the number of actions before it
  int next; // or NONE
} HeldMark;

// Marks that are held back, in order.
typedef struct {
  int first, last; // NONE if there are none
} MarkList;

typedef struct {
  Arena *arena;
  Plan *plan;
  VEC(HeldMark) held;
  Terms args;
  int time;
  bool broken; // the marks form no tree
} TreeBuilder;

// Adds a mark with the given arguments to a list, or to the plan if that is NULL.
void tree_add(TreeBuilder *tree, MarkList *list, const Mark *mark, const Term *args);

// Likewise adds a whole list. One for the plan must have all marks that were held back.
void tree_add_list(TreeBuilder *tree, MarkList *list, MarkList marks);

#endif
