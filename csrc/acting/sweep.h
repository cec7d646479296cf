// A sweep patches a course from its first fault onwards. One change may break a plan in many
// places. So in a total order the sweep goes on from each patch to the next fault, and the course
// is copied and verified once for them all. It only guides repair: a trial has the last word.
#ifndef SYSTOLE_ACTING_SWEEP_H
#define SYSTOLE_ACTING_SWEEP_H

#include "acting/trial.h"

// The problem of doing a cut's tasks, from the state in which the plan comes to them. It has the
// goal only if the cut is all that is left.
typedef struct {
  Cut cut;
  int time; // the turn of the course at which it starts
  Model model;
} Problem;

// The part of the plan from the start, or from a patch, up to the next fault.
typedef struct {
  World *world;   // has its states
  int lead;       // what makes a turn of the course a time of the world
  int first_node; // after the patch
} Stretch;

typedef struct {
  Arena *arena;
  const Course *course;
  Patches patches;
  VEC(Stretch) stretches; // one more than the patches
  const Cut *last_cut;
} Sweep;

// The trial must outlive the sweep, which grows in `arena`.
Sweep sweep_start(Trial *trial, Arena *arena);

// Whether a task at or above the last fault can be the scope of a patch. That undoes the patches
// inside it, which must not have started anything afresh that was under way.
bool sweep_reaches(const Sweep *sweep, int scope);

// The result shares its domain with `domain`. The sweep must reach the scope.
Problem sweep_problem(const Sweep *sweep, CutRequest request, const Model *domain, Arena *arena);

// Verifies a plan of that problem, and takes it as a patch if it is valid.
const Verification *sweep_patch(Sweep *sweep, CutRequest request, Plan *plan);

// Call it once after a patch. Gives the first node after it whose precondition fails, or NONE if
// there is none or the sweep can take no more patches.
int sweep_find_fault(Sweep *sweep);

// Fills a course with the patched one.
void sweep_graft(const Sweep *sweep, Course *course, Arena *scratch);

#endif
