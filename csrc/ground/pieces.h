// Top-down grounding: the task decomposition graph, made as far as it is asked for. A method is not
// instantiated whole, but a step at a time, with only the values that later steps read. So
// independent choices add up instead of multiplying, and any node of a search is a list of pieces.
//
// A method that calls its own task with the same arguments is a loop. It is never needed to finish
// the task if nothing is deleted, so the loops of a call are a piece of their own.
#ifndef SYSTOLE_GROUND_PIECES_H
#define SYSTOLE_GROUND_PIECES_H

#include "ground/grounding.h"

// The piece for a routine from one operation on, and that for an operation's call alone.
int pieces_rest(Grounding *grounding, const Op *op, const Value *bindings);
int pieces_call(Grounding *grounding, const Op *op, const Value *bindings);

// The loops of a piece, or NONE if it is no call of a recursive task.
int pieces_loops(Grounding *grounding, int piece);

// Gives a piece its ways, unless it has them. The operators must no longer be under way.
void pieces_explore(Grounding *grounding, int piece);

#endif
