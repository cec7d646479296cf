// The intermediate representation: a domain and a problem together. Declarations refer to each
// other by index. lua/systole/ir.lua describes the same nodes as Lua tables.
#ifndef SYSTOLE_IR_MODEL_H
#define SYSTOLE_IR_MODEL_H

#include <stdbool.h>

#include "support/interner.h"

enum { MAX_ARITY = 255 }; // of a predicate, function, task, action or mark

typedef int Symbol; // an id in `Model.symbols`

// An object's index, or, when negative, a variable of the enclosing action, method or goal.
typedef int Term;
typedef Ints Terms;

static inline bool term_is_variable(Term term) {
  return term < 0;
}

static inline int term_variable(Term term) {
  return ~term;
}

static inline Term term_of_variable(int variable) {
  return ~variable;
}

enum { ROOT_TYPE = 0 }; // `object`, which holds every object whether or not it is listed as parent

typedef struct {
  Symbol name;
  Ints parents; // may form cycles, which make the types on them equal
} Type;

typedef struct {
  Symbol name;
  Symbol original; // the name under which plans show it
  int type;
  bool constant; // declared by the domain
} Object;

typedef struct {
  Symbol name;
  int type;
  bool quantified; // bound by one quantifier or effect, and so not a parameter
} Variable;
typedef VEC(Variable) Variables;

// Conditions are in negation normal form: only the first three kinds, the literals, are negated.
typedef enum {
  FORMULA_ATOM,
  FORMULA_EQUAL,  // of two `args`
  FORMULA_SORTOF, // the one argument is of `type`
  FORMULA_AND,
  FORMULA_OR,
  FORMULA_FORALL, // the conjunction of `parts` holds for all values of `variables`
  FORMULA_EXISTS,
} FormulaKind;

typedef struct Formula Formula;
typedef VEC(Formula) Condition; // a conjunction, unless it is the parts of an `or`

struct Formula {
  FormulaKind kind;
  bool positive;
  int predicate;
  int type;
  Terms args;
  Ints variables;
  Condition parts;
};

static inline bool formula_is_literal(const Formula *formula) {
  return formula->kind <= FORMULA_SORTOF;
}

// For all values of `variables` for which `condition` held before the action, an atom is added or
// deleted. An action's deletions come before its additions.
typedef struct {
  bool positive;
  int predicate;
  Terms args;
  Ints variables;
  Condition condition;
} Effect;

// One node of the original domain's tree. The marks along a solution are that tree in postfix
// order, so passes copy and substitute them, and never need to undo their work.
typedef struct {
  Symbol task;   // the original task or action
  Symbol method; // NONE for an action
  Terms args;
  int children;
} Mark;

// A summand of an action's cost: `value` if `function` is NONE. Never negative. It counts once for
// each choice of values of `variables` for which `condition` held before the action.
typedef struct {
  int function;
  Terms args;
  double value;
  Ints variables;
  Condition condition;
} Cost;

static inline bool cost_is_unconditional(const Cost *cost) {
  return cost->variables.count == 0 && cost->condition.count == 0;
}

typedef struct {
  Symbol name;
  int arity;
  Variables variables; // the parameters come first
  Condition precondition;
  VEC(Effect) effects;
  VEC(Cost) cost;
  VEC(Mark) marks;
  bool hidden; // bookkeeping: part of the tree, but left out of plain lists of actions
} Action;

// A compound task applies only to arguments of its parameters' types, as an action does.
typedef struct {
  Symbol name;
  Variables parameters;
} Task;

typedef enum {
  GUARD_NONE,
  GUARD_TABLE, // search must not loop at this call, and must lose no plan
  GUARD_ONCE,  // search tries the call once for given arguments and state, and may lose plans
} Guard;

typedef enum { STEP_CALL, STEP_CHECK, STEP_MARK } StepKind;

typedef struct {
  StepKind kind;
  bool primitive; // of a call: `callee` is an action, not a task
  int callee;
  Terms args;
  Guard guard;
  Condition condition; // of a check
  Mark mark;
} Step;

typedef struct {
  int before, after; // indices of calls in `Method.steps`, with before < after
} Ordering;

typedef struct {
  Symbol name;
  int task; // NONE in the initial network
  Terms task_args;
  Variables variables;
  Condition precondition;
  VEC(Step) steps;
  // When set, only `ordering` (not transitively closed) orders the calls, and the order of `steps`
  // is one of several that it allows. Such a method has no checks, and its marks come last.
  bool partially_ordered;
  VEC(Ordering) ordering;
  // If a reader sorted the calls: their indices in the order of the text, for HDDL plans. An edit
  // may outdate it, so it counts only if it is a permutation of the calls.
  Ints written_order;
} Method;

// The parameters' types are documentation: they restrict neither facts nor literals.
typedef struct {
  Symbol name;
  // The predicate of the loaded model whose facts, with the same arguments, this one holds all or a
  // part of. A predicate that a pass made up has its own name here.
  Symbol original;
  Variables parameters;
  int fact_count;
  Ints facts; // the initial state: `fact_count` distinct rows of objects, one after the other
} Predicate;

// A rigid numeric function, for costs.
typedef struct {
  Symbol name;
  // Where it has no value, a partial function is undefined, and any other is zero. In a model that
  // `has_costs`, an action is inapplicable if a summand that counts is undefined.
  bool partial;
  Variables parameters;
  Ints args; // a row of objects for each value
  VEC(double) values;
} Function;

typedef struct {
  Variables variables; // all quantified
  Condition condition;
} Goal;

// All parts lie in `arena`, and no two share a vector. Names are unique among the types, the
// objects, the predicates, the functions, the methods, the actions and tasks together, and the
// variables of one action or method.
typedef struct {
  Arena arena;
  Interner symbols;
  Symbol domain_name, problem_name;
  VEC(Type) types;
  VEC(Object) objects;
  VEC(Predicate) predicates;
  VEC(Function) functions;
  VEC(Action) actions;
  VEC(Task) tasks;
  VEC(Method) methods; // those of one task are tried in this order
  Method network;
  Goal goal;
  bool has_costs;    // if not, an action costs one for each of its childless action marks
  bool classical;    // no hierarchy: any sequence of actions that reaches the goal is a plan
  Symbol incomplete; // NONE, or why this model may have fewer plans than the one it came from
} Model;

// Makes a model that has only the root type. Release it with `arena_release(&model->arena)`, even
// if this call leaves through the allocator.
void model_init(Model *model, Allocator *allocator);

Symbol model_intern(Model *model, const char *name);

// The pointer lasts until the next symbol is made.
static inline const char *model_name(const Model *model, Symbol symbol) {
  return interner_key(&model->symbols, symbol);
}

// The name of the task or action that a step calls.
static inline Symbol model_callee_name(const Model *model, const Step *call) {
  return call->primitive ? model->actions.items[call->callee].name
                         : model->tasks.items[call->callee].name;
}

// Whether the initial network or any method is.
bool model_is_partially_ordered(const Model *model);

// A new symbol: `stem`, or `stem` and a number.
Symbol model_fresh_symbol(Model *model, const char *stem);

#endif
