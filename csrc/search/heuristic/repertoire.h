// The actions of the model that the remaining tasks can lead to, whatever their arguments.
#ifndef SYSTOLE_SEARCH_HEURISTIC_REPERTOIRE_H
#define SYSTOLE_SEARCH_HEURISTIC_REPERTOIRE_H

#include "search/expand/remaining.h"

typedef struct Repertoire Repertoire;

Repertoire *repertoire_new(Engine *engine);

// The set lasts until the next call.
const Word *repertoire_of(Repertoire *repertoire, Rests rests);

#endif
