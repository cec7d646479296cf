// Finds the matches of a query in the state, one at a time. Each choice goes to the test with the
// fewest candidates under the bindings so far. Slots that the query does not mention stay open.
#ifndef SYSTOLE_SEARCH_EXPAND_JOIN_H
#define SYSTOLE_SEARCH_EXPAND_JOIN_H

#include "search/compile/query.h"
#include "search/expand/meter.h"
#include "state/state.h"
#include "support/random.h"

typedef struct {
  State *state;
  Domains *domains;
  Meter *meter;
  Random *random; // unless NULL, each choice starts at a random candidate and wraps around
  bool relaxed;   // of the tests that read fluents, only positive atoms count

  Value *bindings; // a match is left here
  int *trail;      // pairs of a slot and its former value; room for every slot
  int trail_size;
  int row[MAX_ARITY];
} Joiner;

typedef enum { MATCH_NONE, MATCH_FOUND, MATCH_LAST } Match;

// Finds the first match, or, with `resume`, the one after that which `cursors` describe.
// Resuming needs the state and bindings of the first call.
Match join(Joiner *joiner, Query *query, int *cursors, bool resume);

// Calls `visit` on every match. It must leave the bindings alone, and may make facts true.
void join_each(Joiner *joiner, Query *query, void (*visit)(void *context), void *context);

// Resolves terms into `values`, and tells whether all are objects.
static inline bool terms_resolve(Terms terms, const Value *bindings, Value *values) {
  int all = 0;
  for (int i = 0; i < terms.count; i++)
    all |= values[i] = term_value(terms.items[i], bindings);
  return !value_is_open(all);
}

// Whether a test holds, all of whose arguments are bound.
bool join_test(Joiner *joiner, Test *test);

#endif
