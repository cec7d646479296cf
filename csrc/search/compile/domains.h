// Late binding's values. A variable holds an object, or is open and holds its domain: the set of
// objects that it may still become. Domains are interned, so equal values are equal integers.
#ifndef SYSTOLE_SEARCH_COMPILE_DOMAINS_H
#define SYSTOLE_SEARCH_COMPILE_DOMAINS_H

#include "ir/model.h"
#include "support/bitset.h"

// An object's index, or the complement of a domain's. No domain has exactly one member.
typedef int Value;
enum { NO_VALUE = ~0 }; // the empty domain

static inline bool value_is_open(Value value) {
  return value < 0;
}

static inline Value term_value(Term term, const Value *bindings) {
  return term_is_variable(term) ? bindings[term_variable(term)] : term;
}

typedef struct {
  const Word *members;
  int size;
} Domain;

typedef struct {
  Arena *arena;
  int object_count;
  VEC(Domain) domains;
  Interner by_members;
  Interner pairs; // of open values that have been met
  Ints meets;     // by pair
  Word *scratch;
} Domains;

void domains_init(Domains *domains, Arena *arena, int object_count);

Value domains_value(Domains *domains, const Word *members);

static inline const Domain *domains_get(const Domains *domains, Value open) {
  return &domains->domains.items[~open];
}

static inline bool domains_admit(const Domains *domains, Value value, int object) {
  return value_is_open(value) ? bitset_has(domains_get(domains, value)->members, object)
                              : value == object;
}

// The first member from `from` on, or NONE.
static inline int domains_next(const Domains *domains, Value open, int from) {
  return bitset_next(domains_get(domains, open)->members, domains->object_count, from);
}

Value domains_intersect(Domains *domains, Value a, Value b);

// What both values allow.
static inline Value domains_meet(Domains *domains, Value a, Value b) {
  if (!value_is_open(a))
    return domains_admit(domains, b, a) ? a : NO_VALUE;
  if (!value_is_open(b))
    return domains_admit(domains, a, b) ? b : NO_VALUE;
  return a == b ? a : domains_intersect(domains, a, b);
}

#endif
