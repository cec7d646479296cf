#include "search/compile/branches.h"

// `reached` is room for a flag for each branch.
static bool precedes(const Branch *branches, int earlier, int later, bool *reached) {
  for (int i = earlier; i <= later; i++)
    reached[i] = i == later;
  for (int i = later; i > earlier && !reached[earlier]; i--)
    EACH (const int, predecessor, branches[i].predecessors)
      reached[*predecessor] |= reached[i];
  return reached[earlier];
}

Ints branches_relate(Arena *arena, const Method *method, Branch *branches, int count) {
  EACH (const Ordering, pair, method->ordering) {
    PUSH(arena, branches[pair->after].predecessors, pair->before);
    branches[pair->before].has_successors = true;
  }
  Ints shared = {0};
  bool *reached = NEW(arena, bool, count);
  bool *is_shared = NEW(arena, bool, method->variables.count);
  int *user_after = NEW(arena, int, method->variables.count); // one more than the latest user
  for (int i = 0; i < count; i++)
    EACH (const Term, term, method->steps.items[i].args) {
      if (!term_is_variable(*term))
        continue;
      int slot = term_variable(*term);
      int earlier = user_after[slot] - 1;
      user_after[slot] = i + 1;
      if (earlier == NONE || earlier == i || is_shared[slot])
        continue;
      is_shared[slot] = !precedes(branches, earlier, i, reached);
      Ints *list = is_shared[slot] ? &shared : &branches[earlier].passed_on;
      PUSH(arena, *list, slot);
    }
  return shared;
}
