// A set of ground facts over names. It keeps the initial state, which can be huge, out of Lua.
#ifndef SYSTOLE_LUA_FACTS_H
#define SYSTOLE_LUA_FACTS_H

#include "lua/binding.h"

// The facts of one predicate, in order of arrival. A removed row keeps its place.
typedef struct {
  int arity;
  int count;         // of the rows that are present
  Ints rows;         // ids in `Facts.names`, one row after the other
  VEC(bool) present; // by row
  Interner index;    // numbers the rows; it is filled only when a look-up needs it
} FactRows;

typedef struct {
  Arena arena;
  Interner names;      // of objects
  Interner predicates; // their ids index `relations`
  VEC(FactRows) relations;
  lua_Integer version; // counts the changes by `facts_set` and the methods
} Facts;

// The store at `index`, or the one that a view there stands for, or NULL.
Facts *facts_test(lua_State *L, int index);
Facts *facts_check(lua_State *L, int index);

static inline const int *facts_row(const FactRows *relation, int row) {
  return relation->arity > 0 ? relation->rows.items + (size_t)row * relation->arity
                             : &relation->arity;
}

// Whether `facts` has the fact in a row of one of the relations of `other`.
bool facts_has_row_of(Facts *facts, const Facts *other, int relation, int row);

// Makes a fact true or false. The store must not hold the predicate with another arity.
void facts_set(Facts *facts, const Model *model, int predicate, const int *objects, bool truth);

// The `__eq` of stores and views.
int facts_equal(lua_State *L);

// Adds a row of as many names as the relation's arity, and returns whether it is new.
bool facts_add_row(Arena *arena, FactRows *relation, const int *names);

// Pushes a store that holds the model's initial state.
void facts_push_initial_state(lua_State *L, const Model *model);

// facts_changes.c

// If a view is at `index`, pushes the store that it stands for and returns true.
bool facts_push_viewed(lua_State *L, int index);

// Gives the model's predicates these facts, in `arena`. Returns false, and leaves it unfinished, if
// one does not fit the model's declarations.
bool facts_become_initial_state(const Facts *facts, Model *model, Arena *arena);

void bind_facts_changes(lua_State *L);

#endif
