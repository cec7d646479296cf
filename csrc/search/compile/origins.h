// What the tasks and methods of a model stand for in the original one, as its marks tell.
#ifndef SYSTOLE_SEARCH_COMPILE_ORIGINS_H
#define SYSTOLE_SEARCH_COMPILE_ORIGINS_H

#include "ir/model.h"

enum { UNKNOWN_TERM = ~MAX_ARITY }; // an argument that a pass has taken from the task

// A task of the original model. A variable in `args` stands for that argument of the call. A task
// that a pass has made up is its own origin.
typedef struct {
  Symbol name;
  Terms args;
  bool is_network; // a pass has made it up to choose among forms of the initial network
} Origin;

// By task.
Origin *origins_find(Arena *arena, const Model *model);

// The mark by which a method says which original one it is, or NULL.
const Mark *origins_own_mark(const Origin *origins, const Method *method);

// The original name of a method, or its own if it has no such mark.
Symbol origins_method_name(const Origin *origins, const Method *method);

// Whether the method is the initial network, or one of its forms.
bool origins_is_network(const Origin *origins, const Method *method);

#endif
