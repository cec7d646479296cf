// Literals that no action can make true again. Some never can. Others cannot once each action that
// could has lost a precondition of the first kind: a factory has its site for good, if it is built
// only while it is not yet constructed.
#ifndef SYSTOLE_SEARCH_PRUNE_IRREVERSIBLE_H
#define SYSTOLE_SEARCH_PRUNE_IRREVERSIBLE_H

#include "search/compile/program.h"
#include "state/state.h"

typedef struct {
  int predicate;
  bool positive;
  Terms args;
} LiftedLiteral;

typedef VEC(LiftedLiteral) LiftedLiterals;

// An effect, with what surely holds when it takes place and can never be made true.
typedef struct {
  Terms args;
  LiftedLiterals gates; // their variables stand for the effect's arguments
} GatedEffect;

typedef VEC(GatedEffect) GatedEffects;

// Both by predicate and sign.
typedef struct {
  bool *is_free;         // some effect can make such a literal true at any time
  GatedEffects *effects; // if not, those that can at all
} Irreversible;

Irreversible irreversible_find(Arena *arena, const Program *program);

static inline bool irreversible_may_be(const Irreversible *irreversible, int predicate,
                                       bool positive) {
  return !irreversible->is_free[signed_index(predicate, positive)];
}

// Whether from this state on, no action can make such a literal true.
bool irreversible_is(const Irreversible *irreversible, const State *state, int predicate,
                     bool positive, const int *args);

#endif
