// The calls of a method, their order, and which of them are interchangeable.
#ifndef SYSTOLE_PLAN_TREE_OUTLINE_H
#define SYSTOLE_PLAN_TREE_OUTLINE_H

#include "ir/model.h"

// Calls are numbered in the order of the method's steps, which its ordering allows.
typedef struct {
  const Method *method;
  Ints calls;      // steps
  int *written;    // the calls in the order of the method's text
  bool has_checks; // and so a total order
  Interner
      callees; // numbers the tasks and actions that are called, in the order of their first calls

  // From `outline_link`.
  Ints *predecessors, *successors; // by call, the direct ones

  // From `outline_classify`. A group is the calls of one task that have variables, or that have the
  // same objects. Two calls are of one class if swapping them, along with what only they precede,
  // leaves the method as it is. Slots number the calls by group, and in it by class.
  bool *in_precondition; // by variable
  Interner groups;
  int *group_of, *slot_of;  // by call
  int *group_start;         // by group, a slot; then the number of slots
  int *call_in, *class_end; // by slot; the slot after a class names the class
} Outline;

Outline outline_new(Arena *arena, const Method *method);

// These do nothing the second time. Classifying also links.
void outline_link(Arena *arena, Outline *outline);
void outline_classify(Arena *arena, Outline *outline);

static inline const Step *outline_call(const Outline *outline, int call) {
  return &outline->method->steps.items[outline->calls.items[call]];
}

// Whether two calls name the same task or action.
static inline bool outline_has_alike(const Outline *outline) {
  return outline->callees.keys.count < outline->calls.count;
}

// The call that names this task or action, or NONE. No two may be alike.
int outline_find_call(const Outline *outline, bool primitive, int callee);

// The groups whose calls may stand for a task or action with these objects, or NONE.
typedef struct {
  int ground, lifted;
} Groups;

Groups outline_find_groups(const Outline *outline, bool primitive, int callee, const int *objects,
                           int count);

#endif
