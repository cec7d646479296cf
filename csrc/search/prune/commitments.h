// What each task is sure to do with the literals that may be irreversible.
#ifndef SYSTOLE_SEARCH_PRUNE_COMMITMENTS_H
#define SYSTOLE_SEARCH_PRUNE_COMMITMENTS_H

#include "search/prune/irreversible.h"

// What every refinement of a task needs at some time, and what every one falsifies. The variables
// stand for the task's arguments.
typedef struct {
  LiftedLiterals needs, spoils;
} Commitments;

// By task.
Commitments *commitments_find(Arena *arena, const Program *program,
                              const Irreversible *irreversible);

#endif
