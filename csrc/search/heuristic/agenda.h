// What remains of a node, as pieces of the grounding.
#ifndef SYSTOLE_SEARCH_HEURISTIC_AGENDA_H
#define SYSTOLE_SEARCH_HEURISTIC_AGENDA_H

#include "ground/grounding.h"
#include "search/expand/remaining.h"

typedef enum {
  SCOPE_ALL, // in a table, its first caller stands in for all
  SCOPE_SUM, // the same, but that caller gets no values from it, as they may suit another better
  SCOPE_TOP, // only the running routine, and the callers that wait for its values
} Scope;

typedef struct {
  Ints pieces;
  int current;    // so many of them are left of the initial task that is under way
  int later;      // operations of the initial network after that
  Rests rests;    // room
  Ints values[2]; // room for the bindings of a rest, and of the one that returns to it
} Agenda;

// The engine's one grounding, which is started at first use.
Grounding *agenda_grounding(Engine *engine);

void agenda_list(Grounding *grounding, const Node *node, Scope scope, Agenda *agenda);

#endif
