// A cut through the unfinished part of a course: tasks that make up all that is left of one node,
// as a network that can be planned or verified by itself.
#ifndef SYSTOLE_ACTING_CUT_H
#define SYSTOLE_ACTING_CUT_H

#include "acting/course.h"

typedef struct {
  int scope;   // the node whose rest is wanted
  int depth;   // a task at this depth is taken whole, even the scope or one that is under way
  int through; // in a total order, the last subtask of the scope that is wanted, or NONE for all
  bool lifted; // leaves open the network's parameters on which nothing that is done depends
} CutRequest;

typedef struct {
  Ints tasks; // nodes, one for each call of the network
  Method network;
  Term *terms; // by variable of the initial network: what stands for it in `network`
} Cut;

// All of it lies in `arena`. No partially ordered method may be in it along with a check.
Cut cut_make(const Course *course, CutRequest request, Arena *arena);

// Gives the parameters that a cut of the initial network left open their values in its plan.
void cut_adopt_values(const Cut *cut, const Course *plan, Course *course);

#endif
