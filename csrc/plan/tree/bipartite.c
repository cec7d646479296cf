#include "plan/tree/bipartite.h"

#include <string.h>

enum { FIXED, SEEN, SET_COUNT };                             // after the edges
enum { COLUMN_OF, ROW_OF, REACHED_FROM, QUEUE, LINK_COUNT }; // in `links`

static Word *columns(const Bipartite *graph, int set) {
  return bipartite_edges(graph, graph->size + set);
}

static int *links(const Bipartite *graph, int kind) {
  return graph->links.items + (size_t)kind * (size_t)graph->size;
}

void bipartite_reset(Arena *arena, Bipartite *graph, int size) {
  size_t words = (size_t)(size + SET_COUNT) * (size_t)bitset_words(size);
  graph->size = size;
  RESERVE(arena, graph->bits, words + 1);
  RESERVE(arena, graph->links, (size_t)LINK_COUNT * (size_t)size + 1);
  memset(graph->bits.items, 0, words * sizeof(Word));
  for (int i = 0; i < size; i++)
    links(graph, COLUMN_OF)[i] = links(graph, ROW_OF)[i] = NONE;
}

static void pair(Bipartite *graph, int row, int column) {
  links(graph, COLUMN_OF)[row] = column;
  links(graph, ROW_OF)[column] = row;
}

// Pairs each row on the path to this column with the column that it reached.
static void flip_path(Bipartite *graph, int column) {
  while (column != NONE) {
    int row = links(graph, REACHED_FROM)[column];
    int given_up = links(graph, COLUMN_OF)[row];
    pair(graph, row, column);
    column = given_up;
  }
}

// Finds a column for a row without one, by breadth-first search for an augmenting path.
static bool augment(Bipartite *graph, int first_row) {
  int words = bitset_words(graph->size);
  Word *seen = memcpy(columns(graph, SEEN), columns(graph, FIXED), (size_t)words * sizeof(Word));
  int *queue = links(graph, QUEUE);
  queue[0] = first_row;
  for (int next = 0, count = 1; next < count; next++) {
    const Word *edges = bipartite_edges(graph, queue[next]);
    for (int i = 0; i < words; i++)
      while (edges[i] & ~seen[i]) {
        int column = i * WORD_BITS + __builtin_ctzll(edges[i] & ~seen[i]);
        bitset_add(seen, column);
        links(graph, REACHED_FROM)[column] = queue[next];
        if (links(graph, ROW_OF)[column] == NONE) {
          flip_path(graph, column);
          return true;
        }
        queue[count++] = links(graph, ROW_OF)[column];
      }
  }
  return false;
}

bool bipartite_match(Bipartite *graph) {
  for (int row = 0; row < graph->size; row++)
    if (!augment(graph, row))
      return false;
  return true;
}

bool bipartite_fix(Bipartite *graph, int row, int column) {
  if (!bitset_has(bipartite_edges(graph, row), column))
    return false;
  bitset_add(columns(graph, FIXED), column);
  int other_row = links(graph, ROW_OF)[column];
  int other_column = links(graph, COLUMN_OF)[row];
  if (other_row == row)
    return true;
  pair(graph, row, column);
  links(graph, COLUMN_OF)[other_row] = links(graph, ROW_OF)[other_column] = NONE;
  if (augment(graph, other_row))
    return true;
  pair(graph, row, other_column);
  pair(graph, other_row, column);
  bipartite_release(graph, column);
  return false;
}

void bipartite_release(Bipartite *graph, int column) {
  bitset_remove(columns(graph, FIXED), column);
}
