// A map from fingerprints to integers. It keeps 96 bits of each, so that a billion keys collide
// with a chance below one in ten billion.
#ifndef SYSTOLE_STATE_HASH_MAP_H
#define SYSTOLE_STATE_HASH_MAP_H

#include <stdbool.h>

#include "state/hash.h"
#include "support/arena.h"

typedef struct {
  uint64_t low; // odd, unless the entry is empty
  uint32_t high;
  int value;
} HashEntry;

// A zeroed map is empty.
typedef struct {
  HashEntry *entries;
  size_t capacity, count;
} HashMap;

// The place of the key's value, until the next call. `added` tells whether the key is new.
int *hash_map_enter(Arena *arena, HashMap *map, Hash key, bool *added);

// The same, or NULL if the key is not there.
const int *hash_map_find(const HashMap *map, Hash key);

// Empties the map and gives back its memory.
void hash_map_clear(Arena *arena, HashMap *map);

#endif
