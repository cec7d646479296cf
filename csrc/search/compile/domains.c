#include "search/compile/domains.h"

#include <string.h>

static size_t set_size(const Domains *domains) {
  return (size_t)bitset_words(domains->object_count) * sizeof(Word);
}

void domains_init(Domains *domains, Arena *arena, int object_count) {
  *domains = (Domains){.arena = arena, .object_count = object_count};
  domains->scratch = bitset_new(arena, object_count);
  domains_value(domains, domains->scratch); // NO_VALUE
}

Value domains_value(Domains *domains, const Word *members) {
  int size = bitset_count(members, domains->object_count);
  if (size == 1)
    return bitset_next(members, domains->object_count, 0);
  int id = interner_add(domains->arena, &domains->by_members, members, set_size(domains));
  if (id == domains->domains.count) {
    Domain domain = {arena_copy(domains->arena, members, 1, set_size(domains)), size};
    PUSH(domains->arena, domains->domains, domain);
  }
  return ~id;
}

Value domains_intersect(Domains *domains, Value a, Value b) {
  int pair = interner_add_ints(domains->arena, &domains->pairs, (int[]){a, b}, 2);
  if (pair == domains->meets.count) {
    memcpy(domains->scratch, domains_get(domains, a)->members, set_size(domains));
    bitset_intersect(domains->scratch, domains_get(domains, b)->members, domains->object_count);
    Value meet = domains_value(domains, domains->scratch);
    PUSH(domains->arena, domains->meets, meet);
  }
  return domains->meets.items[pair];
}
