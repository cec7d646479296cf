// What search needs to know of each task as a whole: its recursion, and the least it can take.
#ifndef SYSTOLE_SEARCH_COMPILE_PROCEDURES_H
#define SYSTOLE_SEARCH_COMPILE_PROCEDURES_H

#include "search/compile/program.h"

// Given each procedure's `written` routines, fills in the rest, and every operation's `rest`.
void procedures_describe(Arena *arena, Program *program);

#endif
