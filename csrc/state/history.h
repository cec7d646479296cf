// Every state that a search has reached, as a tree of changes. Going from one snapshot to another
// undoes and redoes the changes between them, so for depth-first search this is an undo trail.
#ifndef SYSTOLE_STATE_HISTORY_H
#define SYSTOLE_STATE_HISTORY_H

#include "state/hash.h"
#include "state/state.h"

typedef struct {
  Hash hash;       // of the facts that differ from the initial state
  int parent;      // always an earlier snapshot
  int changes_end; // its flips end here in `History.changes`, and start where the last one's end
} Snapshot;

typedef struct {
  State *state;
  VEC(Snapshot) snapshots; // the first is the initial state
  Ints changes;
  int current; // the snapshot that `state` is in
} History;

void history_init(History *history, State *state);

// Brings the state to a snapshot, and returns how many facts that flipped.
int history_travel(History *history, int snapshot);

// Flips a fact as part of the next snapshot.
void history_flip(History *history, int fact);

// Makes the flips since the last visit a snapshot, which becomes current. Without flips that is
// the current one.
int history_commit(History *history);

// Forgets all but the first `count` snapshots, among which the current one must be.
void history_truncate(History *history, int count);

// Forgets all snapshots but the current one, those with a flag, and the ones before these. Each
// flag of a snapshot that stays becomes its new number plus one.
void history_compact(History *history, int *flags);

// The facts in which a snapshot other than the first differs from its parent.
static inline Ints history_changes(const History *history, int snapshot) {
  int first = history->snapshots.items[snapshot - 1].changes_end;
  return (Ints){.items = history->changes.items + first,
                .count = history->snapshots.items[snapshot].changes_end - first};
}

#endif
