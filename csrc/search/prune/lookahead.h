// Drops a node when a target is still to be achieved and no remaining task can do so. After Olz
// and Bercher, "A Look-Ahead Technique for Search-Based HTN Planning" (2023).
#ifndef SYSTOLE_SEARCH_PRUNE_LOOKAHEAD_H
#define SYSTOLE_SEARCH_PRUNE_LOOKAHEAD_H

#include "search/expand/engine.h"

// Frames and nodes refer to sets of targets by number. These two always exist.
enum { NO_TARGETS, ALL_TARGETS };

// NULL if there is nothing to watch. The state must be the initial one.
Lookahead *lookahead_new(Engine *engine, bool with_landmarks);

// The targets that may be achieved once the node's call has returned.
int lookahead_after_call(Engine *engine, const Node *node);

// The landmarks that neither of two paths has passed.
int lookahead_pending_in_both(Engine *engine, int pending, int other);

// Takes the landmarks that hold out of the node's `pending`. The state must be the node's.
void lookahead_update_pending(Engine *engine, Node *node);

// Does that, and tells whether all that is owed may yet be achieved.
// The state must be the node's.
bool lookahead_admits(Engine *engine, Node *node, const Value *bindings);

// How many targets the node still owes; zero without lookahead. The state must be the node's.
int lookahead_debt(const Engine *engine, const Node *node);

#endif
