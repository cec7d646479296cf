#include "state/hash_map.h"

static HashEntry *find_entry(const HashMap *map, uint64_t low, uint32_t high) {
  for (size_t i = low >> 1;; i++) {
    HashEntry *entry = &map->entries[i & (map->capacity - 1)];
    if (!entry->low || (entry->low == low && entry->high == high))
      return entry;
  }
}

static void grow(Arena *arena, HashMap *map) {
  HashMap grown = {.capacity = map->capacity ? map->capacity * 2 : 256, .count = map->count};
  grown.entries = NEW(arena, HashEntry, grown.capacity);
  for (size_t i = 0; i < map->capacity; i++)
    if (map->entries[i].low)
      *find_entry(&grown, map->entries[i].low, map->entries[i].high) = map->entries[i];
  hash_map_clear(arena, map);
  *map = grown;
}

int *hash_map_enter(Arena *arena, HashMap *map, Hash key, bool *added) {
  if (map->count * 8 >= map->capacity * 5)
    grow(arena, map);
  HashEntry *entry = find_entry(map, key.low | 1, (uint32_t)key.high);
  *added = !entry->low;
  if (*added) {
    *entry = (HashEntry){.low = key.low | 1, .high = (uint32_t)key.high};
    map->count++;
  }
  return &entry->value;
}

const int *hash_map_find(const HashMap *map, Hash key) {
  const HashEntry *entry = map->count ? find_entry(map, key.low | 1, (uint32_t)key.high) : NULL;
  return entry && entry->low ? &entry->value : NULL;
}

void hash_map_clear(Arena *arena, HashMap *map) {
  arena_discard(arena, map->entries, map->capacity * sizeof *map->entries);
  *map = (HashMap){0};
}
