// Conditions compiled for the join. Terms here name slots of an array of bindings.
#ifndef SYSTOLE_SEARCH_COMPILE_QUERY_H
#define SYSTOLE_SEARCH_COMPILE_QUERY_H

#include "search/compile/domains.h"

// Numbers a predicate or a fact together with a sign.
static inline int signed_index(int index, bool positive) {
  return 2 * index + positive;
}

typedef enum {
  TEST_ATOM,
  TEST_EQUAL,
  TEST_MEMBER, // the one argument lies in `domain`
  TEST_ANY,    // one of `alternatives` has a match; `args` are their free variables
} TestKind;

typedef struct Query Query;

typedef struct {
  TestKind kind;
  bool positive;
  bool rigid; // true or false in all states alike
  int predicate;
  Value domain;
  Terms args;
  VEC(Query) alternatives;
  int settled_at; // the join's note of the level at which the test passed
} Test;

// A conjunction. A zeroed query has one match, which binds nothing.
struct Query {
  bool impossible;
  bool reads_state; // some test is not rigid
  VEC(Test) tests;
  Ints grounded; // slots that a match must bind even if no test does
  int first_local;
  Ints locals;   // the values at which the quantified slots from `first_local` on start
  int max_depth; // the most choices that a match can take
};

// How many integers describe a match of the query.
static inline int query_cursor_count(const Query *query) {
  return 2 * query->max_depth;
}

typedef struct {
  bool known;
  Value value;
} CachedValue;

// Compiles the conditions of one method, and of the actions that it calls.
typedef struct {
  Arena *arena;
  const Model *model;
  Domains *domains;
  const Word *rigid;
  bool filtering; // rigid unary literals narrow the slots of the method, not only quantified ones
  const Value *type_values;
  CachedValue *unary_values; // by predicate and sign
  Ints slots; // each slot's first value; rigid unary tests narrow it and need no test
  const Variables *variables; // of the action or method whose formulas are being compiled
  Term *substitution;         // what each of them stands for
} QueryCompiler;

// A compiler for the model's conditions, with no variables yet.
QueryCompiler query_compiler_new(Domains *domains, const Model *model, const Word *rigid);

// One like `base` that narrows, and whose slots are these variables, each open over its type.
QueryCompiler query_compiler_for(const QueryCompiler *base, const Variables *variables);

// Starts a query in which the given quantified variables get fresh slots. `query_add` may narrow
// only those, unless `quantified` is NULL: then the query must hold whenever the method is used.
Query query_begin(QueryCompiler *compiler, const Ints *quantified);
void query_add(QueryCompiler *compiler, Query *query, const Condition *condition);
void query_ground(QueryCompiler *compiler, Query *query, Term term);
void query_finish(QueryCompiler *compiler, Query *query);

Terms query_terms(QueryCompiler *compiler, Terms terms);

#endif
