// Some literals, once false, stay false: a thing is unused, a place is free. One that a waiting
// step needs is reserved, and a routine that is bound to falsify it is dropped before it starts
// work.
//
// An incomplete lane may also guess that other literals behave so. A wrong guess loses plans.
#ifndef SYSTOLE_SEARCH_PRUNE_RESERVATIONS_H
#define SYSTOLE_SEARCH_PRUNE_RESERVATIONS_H

#include "search/expand/engine.h"

// NULL if the program has nothing to reserve.
Reservations *reservations_new(Engine *engine, bool will_guess);

// Makes a new random guess, or, without `random`, withdraws the last.
void reservations_guess(Reservations *reservations, Random *random);

// What is reserved while the node's call runs: a list for `Frame.reserved`.
int reservations_during_call(Engine *engine, const Node *node);

// The state must be the node's.
bool reservations_admit(Engine *engine, const Node *node, const Value *bindings);

#endif
