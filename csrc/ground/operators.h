// Bottom-up grounding: the facts that actions can reach if nothing is deleted, and the operators
// that do so. It is semi-naive: each new fact is joined once with the facts that came before it.
#ifndef SYSTOLE_GROUND_OPERATORS_H
#define SYSTOLE_GROUND_OPERATORS_H

#include "ground/grounding.h"

// Compiles the actions that the hierarchy calls, or all of a classical model. Returns how many
// slots their queries need.
int operators_start(Grounding *grounding);

// Looks for one more operator. False if all are known.
bool operators_step(Grounding *grounding);

// The ground action for an action of the model with these arguments, or NONE if none can be
// reached. An argument that no effect and no cost mentions may be open.
int operators_find_action(Grounding *grounding, int action, const Value *args);

#endif
