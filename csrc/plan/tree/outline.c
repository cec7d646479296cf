#include "plan/tree/outline.h"

#include <stdlib.h>

static int callee_code(bool primitive, int callee) {
  return primitive ? ~callee : callee;
}

static bool is_permutation(Arena *arena, Ints order, int count) {
  if (order.count != count)
    return false;
  bool *seen = NEW(arena, bool, count);
  EACH (const int, index, order) {
    if (*index < 0 || *index >= count || seen[*index])
      return false;
    seen[*index] = true;
  }
  return true;
}

Outline outline_new(Arena *arena, const Method *method) {
  Outline outline = {.method = method};
  for (int i = 0; i < method->steps.count; i++) {
    const Step *step = &method->steps.items[i];
    outline.has_checks |= step->kind == STEP_CHECK;
    if (step->kind == STEP_CALL) {
      PUSH(arena, outline.calls, i);
      interner_add_ints(arena, &outline.callees,
                        (int[]){callee_code(step->primitive, step->callee)}, 1);
    }
  }
  int count = outline.calls.count;
  bool was_sorted = is_permutation(arena, method->written_order, count);
  outline.written = NEW(arena, int, count);
  for (int i = 0; i < count; i++)
    outline.written[i] = was_sorted ? method->written_order.items[i] : i;
  return outline;
}

int outline_find_call(const Outline *outline, bool primitive, int callee) {
  return interner_find_ints(&outline->callees, (int[]){callee_code(primitive, callee)}, 1);
}

static void link_calls(Arena *arena, Outline *outline, int before, int after) {
  PUSH(arena, outline->predecessors[after], before);
  PUSH(arena, outline->successors[before], after);
}

void outline_link(Arena *arena, Outline *outline) {
  if (outline->predecessors)
    return;
  outline->predecessors = NEW(arena, Ints, outline->calls.count + 1);
  outline->successors = NEW(arena, Ints, outline->calls.count + 1);
  EACH (const Ordering, ordering, outline->method->ordering)
    link_calls(arena, outline, ordering->before, ordering->after);
  for (int call = 1; !outline->method->partially_ordered && call < outline->calls.count; call++)
    link_calls(arena, outline, call - 1, call);
}

static void mark_variables(Condition condition, bool *marked) {
  EACH (const Formula, formula, condition) {
    EACH (const Term, term, formula->args)
      if (term_is_variable(*term))
        marked[term_variable(*term)] = true;
    mark_variables(formula->parts, marked);
  }
}

// By variable: whether it occurs more than once, in the head, the precondition and the calls.
static bool *find_shared(Arena *arena, const Outline *outline) {
  const Method *method = outline->method;
  int count = method->variables.count;
  bool *seen = arena_copy(arena, outline->in_precondition, (size_t)count, sizeof(bool));
  bool *shared = NEW(arena, bool, count);
  for (int call = NONE; call < outline->calls.count; call++) {
    Terms terms = call == NONE ? method->task_args : outline_call(outline, call)->args;
    EACH (const Term, term, terms)
      if (term_is_variable(*term)) {
        shared[term_variable(*term)] = seen[term_variable(*term)];
        seen[term_variable(*term)] = true;
      }
  }
  return shared;
}

static int group_key(bool primitive, int callee, const int *objects, int count, int *key) {
  key[0] = callee_code(primitive, callee);
  for (int i = 0; i < count; i++) {
    if (term_is_variable(objects[i])) {
      key[1] = NONE;
      return 2;
    }
    key[i + 1] = objects[i];
  }
  return count + 1;
}

Groups outline_find_groups(const Outline *outline, bool primitive, int callee, const int *objects,
                           int count) {
  int key[MAX_ARITY + 1];
  int size = group_key(primitive, callee, objects, count, key);
  return (Groups){interner_find_ints(&outline->groups, key, size),
                  interner_find_ints(&outline->groups, (int[]){key[0], NONE}, 2)};
}

typedef struct {
  int group;
  int height; // the calls on the longest chain that it starts
  int class;
  int call;
} Traits;

static int compare_ints(const void *left, const void *right) {
  return (*(const int *)left > *(const int *)right) - (*(const int *)left < *(const int *)right);
}

// Matching tries the slots in order, and the call with the longest chain behind it is most urgent.
static int compare_traits(const void *left_item, const void *right_item) {
  const Traits *left = left_item, *right = right_item;
  if (left->group != right->group)
    return left->group - right->group;
  if (left->height != right->height)
    return right->height - left->height;
  return left->class != right->class ? right->class - left->class : left->call - right->call;
}

// Appends what the calls of a class have in common. A variable that occurs once counts only by its
// type, and a successor that waits for no other call only by its class.
static void add_class_key(Arena *arena, Ints *key, const Outline *outline, const Traits *traits,
                          const bool *shared, int call) {
  PUSH(arena, *key, traits[call].group);
  EACH (const Term, term, outline_call(outline, call)->args) {
    bool lone = term_is_variable(*term) && !shared[term_variable(*term)];
    PUSH(arena, *key, lone);
    PUSH(arena, *key, lone ? outline->method->variables.items[term_variable(*term)].type : *term);
  }
  int first = key->count;
  EACH (const int, next, outline->successors[call])
    PUSH(arena, *key, outline->predecessors[*next].count == 1 ? traits[*next].class : ~*next);
  qsort(key->items + first, (size_t)(key->count - first), sizeof(int), compare_ints);
}

static Traits *find_traits(Arena *arena, Outline *outline) {
  Traits *traits = NEW(arena, Traits, outline->calls.count + 1);
  const bool *shared = find_shared(arena, outline);
  Interner classes = {0};
  Ints key = {0};
  for (int call = outline->calls.count - 1; call >= 0; call--) {
    const Step *step = outline_call(outline, call);
    int group[MAX_ARITY + 1];
    int size = group_key(step->primitive, step->callee, step->args.items, step->args.count, group);
    traits[call] = (Traits){interner_add_ints(arena, &outline->groups, group, size), .call = call};
    EACH (const int, next, outline->successors[call])
      if (traits[*next].height >= traits[call].height)
        traits[call].height = traits[*next].height + 1;
    key.count = 0;
    add_class_key(arena, &key, outline, traits, shared, call);
    traits[call].class = interner_add_ints(arena, &classes, key.items, key.count);
  }
  return traits;
}

void outline_classify(Arena *arena, Outline *outline) {
  if (outline->in_precondition)
    return;
  outline_link(arena, outline);
  outline->in_precondition = NEW(arena, bool, outline->method->variables.count + 1);
  mark_variables(outline->method->precondition, outline->in_precondition);
  int count = outline->calls.count;
  Traits *traits = find_traits(arena, outline);
  qsort(traits, (size_t)count, sizeof *traits, compare_traits);
  outline->group_of = NEW(arena, int, count);
  outline->slot_of = NEW(arena, int, count);
  outline->call_in = NEW(arena, int, count);
  outline->class_end = NEW(arena, int, count);
  outline->group_start = NEW(arena, int, outline->groups.keys.count + 1);
  outline->group_start[outline->groups.keys.count] = count;
  for (int slot = count - 1; slot >= 0; slot--) {
    const Traits *own = &traits[slot];
    outline->group_of[own->call] = own->group;
    outline->slot_of[own->call] = slot;
    outline->call_in[slot] = own->call;
    outline->group_start[own->group] = slot;
    bool goes_on = slot + 1 < count && own[1].class == own->class;
    outline->class_end[slot] = goes_on ? outline->class_end[slot + 1] : slot + 1;
  }
}
