#include "state/history.h"

void history_init(History *history, State *state) {
  *history = (History){.state = state};
  PUSH(state->arena, history->snapshots, (Snapshot){.parent = NONE});
}

int history_travel(History *history, int snapshot) {
  int flips = 0;
  int from = history->current;
  history->current = snapshot;
  // Flips commute, so both ends can climb to their common ancestor in any order.
  while (from != snapshot) {
    int *later = from > snapshot ? &from : &snapshot;
    Ints changes = history_changes(history, *later);
    EACH (const int, fact, changes)
      state_flip(history->state, *fact);
    flips += changes.count;
    *later = history->snapshots.items[*later].parent;
  }
  return flips;
}

void history_flip(History *history, int fact) {
  PUSH(history->state->arena, history->changes, fact);
  state_flip(history->state, fact);
}

int history_commit(History *history) {
  int first = LAST(history->snapshots).changes_end;
  if (first == history->changes.count)
    return history->current;
  Snapshot snapshot = {.hash = history->snapshots.items[history->current].hash,
                       .parent = history->current,
                       .changes_end = history->changes.count};
  for (int i = first; i < history->changes.count; i++)
    snapshot.hash = hash_xor(snapshot.hash, hash_member(history->changes.items[i]));
  PUSH(history->state->arena, history->snapshots, snapshot);
  return history->current = history->snapshots.count - 1;
}

void history_truncate(History *history, int count) {
  history->snapshots.count = count;
  history->changes.count = LAST(history->snapshots).changes_end;
}

void history_compact(History *history, int *flags) {
  Snapshot *snapshots = history->snapshots.items;
  flags[history->current] = true;
  for (int i = history->snapshots.count - 1; i > 0; i--)
    flags[snapshots[i].parent] |= flags[i];
  int kept = 1;
  int end = 0; // of the changes that are kept
  for (int i = 1, first = 0; i < history->snapshots.count; i++) {
    Snapshot snapshot = snapshots[i];
    for (; flags[i] && first < snapshot.changes_end; first++)
      history->changes.items[end++] = history->changes.items[first];
    first = snapshot.changes_end;
    if (flags[i]) {
      snapshots[kept] = (Snapshot){snapshot.hash, flags[snapshot.parent] - 1, end};
      flags[i] = ++kept;
    }
  }
  history->current = flags[history->current] - 1;
  history_truncate(history, kept);
}
