// Reclaims the part of a graph that given nodes and expansions do not need, by copying the rest.
// The graph must have no tables. What pruning has noted in it is lost.
//
// Call the functions in this order, and the two for a holder once for each.
#ifndef SYSTOLE_SEARCH_EXPAND_COMPACT_H
#define SYSTOLE_SEARCH_EXPAND_COMPACT_H

#include "search/expand/moves.h"

typedef VEC(Expansion) Expansions;

// Each array gives the new place of a thing, plus one, and is zero while it has none.
typedef struct {
  Engine *engine;
  Graph old;
  int *nodes, *frames, *ints, *stacks, *sets, *snapshots;
  int snapshot_count; // before
} Compaction;

Compaction compact_begin(Engine *engine);

// Asks to keep a node, unless it is NONE, and some expansions.
void compact_keep(Compaction *compaction, int node, Expansions expansions);

void compact_nodes(Compaction *compaction);

// Gives the same holder the new places.
void compact_move(Compaction *compaction, int *node, Expansions expansions);

void compact_end(Compaction *compaction);

#endif
