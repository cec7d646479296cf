// A conjunction is split into parts that share no open variable, and each part is joined from its
// most selective atom. Recursion goes as deep as one formula nests and has variables.
#include "plan/solver.h"

// Goes on with the constraints from `first` to `end`. Returning true ends the search.
typedef bool Continuation(Solver *solver, int first, int end);

static Continuation solve;

Scope scope_new(const Variables *variables, int *values) {
  for (int i = 0; i < variables->count; i++)
    values[i] = variables->items[i].quantified ? UNBOUND : OPEN;
  return (Scope){variables->items, values, variables->count};
}

static int next_member(Solver *solver, int type, int from) {
  return bitset_next(world_members(solver->world, type), solver->world->model->objects.count, from);
}

int solver_find_empty(Solver *solver, Scope scope) {
  for (int i = 0; i < scope.count; i++)
    if (scope.values[i] == OPEN && next_member(solver, scope.variables[i].type, 0) < 0)
      return i;
  return NONE;
}

static void set_values(Solver *solver, Ints variables, int value) {
  EACH (const int, variable, variables)
    solver->scope.values[*variable] = value;
}

// Conjunctions are taken apart, so that the join sees their atoms.
static void push_constraint(Solver *solver, const Formula *formula, bool positive) {
  if (formula->kind == (positive ? FORMULA_AND : FORMULA_OR)) {
    EACH (const Formula, part, formula->parts)
      push_constraint(solver, part, positive);
  } else {
    PUSH(solver->world->arena, solver->constraints, (Constraint){formula, positive});
  }
}

static bool solve_all(Solver *solver, Condition condition, bool positive, Continuation *next) {
  int first = solver->constraints.count;
  EACH (const Formula, formula, condition)
    push_constraint(solver, formula, positive);
  bool solved = next(solver, first, solver->constraints.count);
  solver->constraints.count = first;
  return solved;
}

// A universal formula holds if none of its parts has a counterexample.
static bool quantifier_holds(Solver *solver, const Formula *formula) {
  bool universal = formula->kind == FORMULA_FORALL;
  EACH (const int, variable, formula->variables)
    if (next_member(solver, solver->scope.variables[*variable].type, 0) < 0)
      return universal;
  set_values(solver, formula->variables, OPEN);
  bool holds = universal || solve_all(solver, formula->parts, true, solve);
  for (int i = 0; universal && holds && i < formula->parts.count; i++)
    holds = !solve_all(solver, (Condition){&formula->parts.items[i], 1, 1}, false, solve);
  set_values(solver, formula->variables, UNBOUND);
  return holds;
}

static void fill_pattern(const Solver *solver, const Formula *literal, int *pattern) {
  for (int i = 0; i < literal->args.count; i++)
    pattern[i] = scope_value(&solver->scope, literal->args.items[i]);
}

// Not inlined, so that the frames of a recursion do not each hold a pattern.
__attribute__((noinline)) static bool atom_holds(Solver *solver, const Formula *atom) {
  int objects[MAX_ARITY];
  fill_pattern(solver, atom, objects);
  return world_holds(solver->world, atom->predicate, objects);
}

__attribute__((noinline)) static Ints atom_matches(Solver *solver, const Formula *atom) {
  int pattern[MAX_ARITY];
  fill_pattern(solver, atom, pattern);
  return world_matches(solver->world, atom->predicate, pattern);
}

// The formula has no open variable.
static bool holds(Solver *solver, const Formula *formula) {
  const Scope *scope = &solver->scope;
  const Term *args = formula->args.items;
  switch (formula->kind) {
  case FORMULA_ATOM:
    return atom_holds(solver, formula) == formula->positive;
  case FORMULA_EQUAL:
    return (scope_value(scope, args[0]) == scope_value(scope, args[1])) == formula->positive;
  case FORMULA_SORTOF:
    return bitset_has(world_members(solver->world, formula->type), scope_value(scope, args[0])) ==
           formula->positive;
  case FORMULA_AND:
  case FORMULA_OR:
    EACH (const Formula, part, formula->parts)
      if (holds(solver, part) == (formula->kind == FORMULA_OR))
        return formula->kind == FORMULA_OR;
    return formula->kind == FORMULA_AND;
  default:
    return quantifier_holds(solver, formula);
  }
}

// An open variable of the formula, or NONE. With a `base` other than NONE, it must also lie on the
// stack of variables from there up.
static int find_open(const Solver *solver, const Formula *formula, int base) {
  EACH (const Term, term, formula->args) {
    if (scope_value(&solver->scope, *term) != OPEN)
      continue;
    if (base == NONE)
      return term_variable(*term);
    for (int i = base; i < solver->variables.count; i++)
      if (solver->variables.items[i] == term_variable(*term))
        return term_variable(*term);
  }
  int found = NONE;
  for (int i = 0; found == NONE && i < formula->parts.count; i++)
    found = find_open(solver, &formula->parts.items[i], base);
  return found;
}

static void push_open(Solver *solver, const Formula *formula) {
  EACH (const Term, term, formula->args)
    if (scope_value(&solver->scope, *term) == OPEN)
      PUSH(solver->world->arena, solver->variables, term_variable(*term));
  EACH (const Formula, part, formula->parts)
    push_open(solver, part);
}

static void swap_constraints(Solver *solver, int left, int right) {
  Constraint moved = solver->constraints.items[left];
  solver->constraints.items[left] = solver->constraints.items[right];
  solver->constraints.items[right] = moved;
}

// Decides the constraints that have no open variable, and moves them to the front. Returns where
// the others start, or NONE if one is false.
static int settle(Solver *solver, int first, int end) {
  for (int i = first; i < end; i++) {
    Constraint constraint = solver->constraints.items[i];
    if (find_open(solver, constraint.formula, NONE) != NONE)
      continue;
    if (holds(solver, constraint.formula) != constraint.positive)
      return NONE;
    swap_constraints(solver, i, first++);
  }
  return first;
}

// Moves the constraints that open variables link to the first one behind it, and returns their end.
static int gather_linked(Solver *solver, int first, int end) {
  int linked_end = first + 1;
  for (int source = first; source < linked_end && linked_end < end; source++) {
    int base = solver->variables.count;
    push_open(solver, solver->constraints.items[source].formula);
    for (int i = linked_end; i < end; i++)
      if (find_open(solver, solver->constraints.items[i].formula, base) != NONE)
        swap_constraints(solver, i, linked_end++);
    solver->variables.count = base;
  }
  return linked_end;
}

// Goes on with the terms bound to the objects, if they can be.
static bool try_values(Solver *solver, Terms terms, const int *objects, int first, int end,
                       Continuation *next) {
  if (++solver->work > solver->work_limit && solver->work_limit)
    return true;
  int base = solver->variables.count;
  bool fits = true;
  for (int i = 0; fits && i < terms.count; i++) {
    if (scope_value(&solver->scope, terms.items[i]) == OPEN)
      PUSH(solver->world->arena, solver->variables, term_variable(terms.items[i]));
    fits = solver_unify(solver, solver->scope, terms.items[i], objects[i]);
  }
  bool done = fits && next(solver, first, end);
  while (solver->variables.count > base) {
    int variable = solver->variables.items[--solver->variables.count];
    if (done && solver->chosen)
      solver->chosen[variable] = solver->scope.values[variable];
    solver->scope.values[variable] = OPEN;
  }
  return done;
}

static bool try_members(Solver *solver, int variable, int first, int end, Continuation *next) {
  Term term = term_of_variable(variable);
  int type = solver->scope.variables[variable].type;
  for (int object = next_member(solver, type, 0); object >= 0;
       object = next_member(solver, type, object + 1))
    if (try_values(solver, (Terms){&term, 1, 1}, &object, first, end, next))
      return true;
  return false;
}

// Tries each way to bind more variables of these constraints, all of which have open ones.
static bool branch(Solver *solver, int first, int end, Continuation *next) {
  const Formula *atom = NULL;
  Ints facts = {0};
  for (int i = first; i < end && !(atom && facts.count <= 1); i++) {
    const Formula *formula = solver->constraints.items[i].formula;
    if (formula->positive != solver->constraints.items[i].positive)
      continue;
    if (formula->kind == FORMULA_ATOM) {
      Ints matches = atom_matches(solver, formula);
      if (!atom || matches.count < facts.count) {
        atom = formula;
        facts = matches;
      }
    } else if (formula->kind == FORMULA_EQUAL) {
      int left = scope_value(&solver->scope, formula->args.items[0]);
      int known = left != OPEN ? left : scope_value(&solver->scope, formula->args.items[1]);
      if (known != OPEN)
        return try_values(solver, (Terms){formula->args.items, 2, 2}, (int[]){known, known}, first,
                          end, next);
    }
  }
  if (!atom)
    return try_members(solver, find_open(solver, solver->constraints.items[first].formula, NONE),
                       first, end, next);
  EACH (const int, fact, facts)
    if (try_values(solver, atom->args, world_fact(solver->world, atom->predicate, *fact), first,
                   end, next))
      return true;
  return false;
}

static bool solve(Solver *solver, int first, int end) {
  first = settle(solver, first, end);
  while (first != NONE && first < end) {
    int linked_end = gather_linked(solver, first, end);
    first = branch(solver, first, linked_end, solve) ? linked_end : NONE;
  }
  return first != NONE;
}

bool solver_satisfiable(Solver *solver, Scope scope, Condition condition) {
  solver->scope = scope;
  for (int i = 0; i < scope.count; i++)
    if (scope.values[i] == OPEN)
      return solve_all(solver, condition, true, solve);
  EACH (const Formula, formula, condition)
    if (!holds(solver, formula))
      return false;
  return true;
}

void solver_choose(Solver *solver, Scope scope, Condition condition, int *values) {
  for (int i = 0; i < scope.count; i++)
    values[i] =
        scope.values[i] == OPEN ? next_member(solver, scope.variables[i].type, 0) : scope.values[i];
  solver->chosen = values;
  solver_satisfiable(solver, scope, condition);
  solver->chosen = NULL;
}

static bool enumerate(Solver *solver, int first, int end) {
  first = settle(solver, first, end);
  if (first == NONE)
    return false;
  if (first < end)
    return branch(solver, first, end, enumerate);
  EACH (const int, variable, solver->required)
    if (solver->scope.values[*variable] == OPEN)
      return try_members(solver, *variable, end, end, enumerate);
  solver->visit(solver->context, &solver->scope);
  return false;
}

void solver_enumerate(Solver *solver, Scope scope, Condition condition, Ints required,
                      void (*visit)(void *context, const Scope *scope), void *context) {
  if (condition.count == 0 && required.count == 0) {
    visit(context, &scope);
    return;
  }
  solver->scope = scope;
  solver->required = required;
  solver->visit = visit;
  solver->context = context;
  set_values(solver, required, OPEN);
  solve_all(solver, condition, true, enumerate);
  set_values(solver, required, UNBOUND);
}
