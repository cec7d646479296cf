// How the branches of a fork depend on each other, through the ordering and through variables.
#ifndef SYSTOLE_SEARCH_COMPILE_BRANCHES_H
#define SYSTOLE_SEARCH_COMPILE_BRANCHES_H

#include "search/compile/program.h"

// Fills in all but the routines of a fork's branches. Returns the slots that branches share which
// may run side by side. Each branch binds its own copy, so these must be bound before the fork.
Ints branches_relate(Arena *arena, const Method *method, Branch *branches, int count);

#endif
