// A course: a plan that is being carried out. It is the plan's tree, with the progress of each
// node, and it never changes once it is made.
#ifndef SYSTOLE_ACTING_COURSE_H
#define SYSTOLE_ACTING_COURSE_H

#include "plan/verification.h"

// A task is under way from its first action, and finished with its last. One without actions is
// finished with its parent, or when an action that must follow it is done.
typedef enum { PENDING, UNDER_WAY, FINISHED } Progress;

enum { NETWORK_NODE = 0 }; // stands for the initial network, and is never finished

typedef struct {
  PlanNode call;                // without `first_child`; its arguments are in `Course.numbers`
  int method;                   // in the model, or NONE for an action and the network
  int first_value, value_count; // of that method's variables, in `Course.numbers`
  int parent, depth;
  int step;        // in the parent's method
  int end;         // the first node after its subtree
  int id;          // in the plan
  int turn;        // of a pending action, from 0; otherwise NONE
  int calls_begun; // the method's checks before the last of these have been passed
  Progress progress;
} CourseNode;

// `(Course){arena, model}` is ready to be filled.
typedef struct {
  Arena *arena;
  const Model *model;
  Interner symbols;
  // Parents first, and subtasks in the order of their calls. A finished task has lost its own.
  VEC(CourseNode) nodes;
  Ints numbers;
  Ints actions; // the pending ones, by turn
} Course;

#define EACH_SUBTASK(course, node, child)                                                          \
  /* NOLINTNEXTLINE(bugprone-macro-parentheses): a declaration */                                  \
  for (int child = (node) + 1; (child) < (course)->nodes.items[node].end;                          \
       (child) = (course)->nodes.items[child].end)

static inline const Method *course_method(const Course *course, int node) {
  const Model *model = course->model;
  return node == NETWORK_NODE ? &model->network
                              : &model->methods.items[course->nodes.items[node].method];
}

// The values of the variables of a node's method.
static inline int *course_values(const Course *course, int node) {
  return course->numbers.items + course->nodes.items[node].first_value;
}

static inline bool course_is_action(const Course *course, int node) {
  return node != NETWORK_NODE && course->nodes.items[node].method == NONE;
}

// Fills a course from a valid plan, which was derived in a model with the same domain.
void course_start(Course *course, const Plan *plan, const Verification *derived, Arena *scratch);

// Where tasks interleave, a method's precondition may hold only some time before its first action,
// or after the last action of its parent.
typedef struct {
  const int *times; // by node, when its precondition is tested; NULL if that is not known
  bool is_eager;    // a task is under way once that time has passed
} Timing;

// Fills a course with `from` as it is after `count` more actions.
void course_advance(Course *course, const Course *from, int count, Timing timing, Arena *scratch);

// Another way to do some tasks of a course.
typedef struct {
  Ints replaced; // nodes, in their order
  Course course; // with a root for each
  int time;      // its actions come after those of the course before this turn
} Patch;
typedef VEC(Patch) Patches;

// Fills a course with `from` and the patches, which are in the order of both their nodes and their
// times. Ids are given anew.
void course_graft(Course *course, const Course *from, Patches patches, Arena *scratch);

// Fills an empty plan with the pending nodes. Returns the course's node for each of the plan's.
int *course_pending_plan(const Course *course, Plan *plan, Arena *scratch);

// How many pending actions come before a node's first. If it has none, how many have to.
int course_start_time(const Course *course, int node, Arena *scratch);

#endif
