// Tabling, which ends left and inner recursion without losing a plan.
//
// The first time that a task is called, it is decomposed as usual, so that look-ahead knows the
// remaining tasks. If the same task, arguments and state come again, a table solves them once more,
// and hands each way that they can end to all later callers. So stacks are finite.
// A call that other stacks may interleave with has no such ends, and is never tabled.
#ifndef SYSTOLE_SEARCH_PRUNE_TABLING_H
#define SYSTOLE_SEARCH_PRUNE_TABLING_H

#include "search/expand/calls.h"
#include "search/expand/moves.h"

// Notes that a call was made, and tells whether that was the first time.
bool tabling_is_first(Engine *engine, Hash key);

// Notes the call of a fresh expansion. If it was made before, this takes the expansion to the
// methods of a new table or to the answers of an old one, and returns true.
bool tabling_begin_call(Engine *engine, Expansion *expansion, Hash key, const Call *call);

// Takes a fresh expansion of a return in a table's frame to the table's consumers, if it is news.
void tabling_begin_answer(Engine *engine, Expansion *expansion);

// `moves_next` for answers and consumers. It brings the state to that of the move.
bool tabling_next(Engine *engine, Expansion *expansion, Move *move);

// Forgets the calls. The tables stay only for the nodes that came out of them.
void tabling_forget(Engine *engine);

#endif
