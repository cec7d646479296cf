// The choices on the way to a node, written down so that they can be made again: by another engine
// of the same model, or from another state.
#ifndef SYSTOLE_SEARCH_IMPROVE_SCRIPT_H
#define SYSTOLE_SEARCH_IMPROVE_SCRIPT_H

#include "search/expand/engine.h"

// A decomposition, a check or an action.
typedef struct {
  int op;     // by id
  int method; // of a decomposition; else NONE
  int values; // in `Script.values`: by slot, the object that the step bound it to, or NONE
  int place;  // of its stack, counted from the end of the set; 0 for the one that is running
  uint32_t signature; // tells that stack from the others, should their order differ
} ScriptStep;

// A zeroed script is empty.
struct Script {
  VEC(ScriptStep) steps;
  Ints values;
};

// Makes `script` the way to a node. It leaves that way in `engine->path`, and never polls.
void script_record(Engine *engine, int node, Arena *arena, Script *script);

// A new node at the start of the initial network, ready for the functions below.
int script_root(Engine *engine);

// The node that goes on with the stack of a step.
int script_turn_to(Engine *engine, int node, const Script *script, int step);

// Takes a step from a node that has turned to it, and passes the returns, forks and joins after it.
// NONE if the step does not apply. It is checked in full, so that no script yields a wrong plan.
int script_take(Engine *engine, int node, const Script *script, int step);

// The same, with other objects for as few of the step's variables as it takes.
int script_take_loosely(Engine *engine, int node, const Script *script, int step);

// Turns to each step and takes it. NONE if one does not apply.
int script_run(Engine *engine, int node, const Script *script);

#endif
