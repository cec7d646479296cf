// A perfect matching between rows and columns, kept while pairs are fixed and released.
#ifndef SYSTOLE_PLAN_TREE_BIPARTITE_H
#define SYSTOLE_PLAN_TREE_BIPARTITE_H

#include "support/bitset.h"
#include "support/interner.h"

typedef struct {
  int size;
  VEC(Word) bits; // the edges by row, and two more sets of columns
  Ints links;
} Bipartite;

// Makes a graph without edges. `graph` is zeroed, or was used before.
void bipartite_reset(Arena *arena, Bipartite *graph, int size);

// The set of the columns that a row may be paired with.
static inline Word *bipartite_edges(const Bipartite *graph, int row) {
  return graph->bits.items + (size_t)row * (size_t)bitset_words(graph->size);
}

// Whether there is a perfect matching. If so, the edges must stay as they are, and pairs may be
// fixed.
bool bipartite_match(Bipartite *graph);

// Fixes the pair, if some perfect matching has it and all those that are fixed.
bool bipartite_fix(Bipartite *graph, int row, int column);
void bipartite_release(Bipartite *graph, int column);

#endif
