// Decides conditions in the verifier's world, and finds values for their open variables.
#ifndef SYSTOLE_PLAN_SOLVER_H
#define SYSTOLE_PLAN_SOLVER_H

#include "plan/world.h"

// What a variable holds in place of an object.
enum {
  OPEN = -1,   // any object of its type may be chosen
  UNBOUND = -2 // it is quantified, and its quantifier is not being decided
};

// The variables of one action, method or goal.
typedef struct {
  const Variable *variables;
  int *values;
  int count;
} Scope;

// Opens the parameters. `values` has room for all variables.
Scope scope_new(const Variables *variables, int *values);

// An object, OPEN or UNBOUND.
static inline int scope_value(const Scope *scope, Term term) {
  return term_is_variable(term) ? scope->values[term_variable(term)] : term;
}

typedef struct {
  const Formula *formula;
  bool positive;
} Constraint;

// `(Solver){.world = world}` is ready for use.
typedef struct {
  World *world;
  Scope scope;
  VEC(Constraint) constraints; // a stack of the conjunctions under way
  Ints variables;              // a stack of those bound, or met in a formula
  Ints required;
  // Each choice of values that is tried is one unit of `work`. If `work_limit` is not zero, the
  // solver gives up once `work` is past it, and its answers then mean nothing.
  int64_t work, work_limit;
  int *chosen; // if not NULL, gets the values that succeed
  void (*visit)(void *context, const Scope *scope);
  void *context;
} Solver;

// Whether the term has this value, or is open and can take it, in which case it does.
static inline bool solver_unify(Solver *solver, Scope scope, Term term, int object) {
  if (scope_value(&scope, term) != OPEN)
    return scope_value(&scope, term) == object;
  int variable = term_variable(term);
  if (!bitset_has(world_members(solver->world, scope.variables[variable].type), object))
    return false;
  scope.values[variable] = object;
  return true;
}

// A variable that is open though its type has no object, or NONE.
int solver_find_empty(Solver *solver, Scope scope);

// Whether some values of the open variables make the condition true. They stay open.
bool solver_satisfiable(Solver *solver, Scope scope, Condition condition);

// Copies the scope to `values`, with an object for each open variable such that the condition is
// true. It must be satisfiable.
void solver_choose(Solver *solver, Scope scope, Condition condition, int *values);

// Visits each choice of values that makes the condition true, for the open variables that occur in
// it and for the quantified variables that are `required`.
void solver_enumerate(Solver *solver, Scope scope, Condition condition, Ints required,
                      void (*visit)(void *context, const Scope *scope), void *context);

#endif
