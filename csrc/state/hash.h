// 128-bit fingerprints. Search takes equal fingerprints for equal things.
#ifndef SYSTOLE_STATE_HASH_H
#define SYSTOLE_STATE_HASH_H

#include <stdbool.h>

#include "support/random.h"

typedef struct {
  uint64_t low, high;
} Hash;

// The fingerprint of a sequence that follows whatever `prefix` stands for.
Hash hash_ints(Hash prefix, const int *ints, int count);

static inline Hash hash_xor(Hash a, Hash b) {
  return (Hash){a.low ^ b.low, a.high ^ b.high};
}

static inline bool hash_equal(Hash a, Hash b) {
  return a.low == b.low && a.high == b.high;
}

// The fingerprint of a multiset is the sum of those of its members.
static inline Hash hash_sum(Hash a, Hash b) {
  return (Hash){a.low + b.low, a.high + b.high};
}

static inline Hash hash_less(Hash a, Hash b) {
  return (Hash){a.low - b.low, a.high - b.high};
}

// The fingerprint of one member of a set, whose own is the xor of those of its members.
static inline Hash hash_member(int member) {
  Random random = (uint64_t)member << 32;
  uint64_t low = random_next(&random);
  return (Hash){low, random_next(&random)};
}

#endif
