// The model compiled for search. Each method becomes a routine: a row of operations over an array
// of bindings, with the actions that it calls written out in its own terms. A partially ordered
// method becomes a fork, with a small routine for each subtask.
#ifndef SYSTOLE_SEARCH_COMPILE_PROGRAM_H
#define SYSTOLE_SEARCH_COMPILE_PROGRAM_H

#include "search/compile/query.h"
#include "search/options.h"

typedef struct {
  bool positive;
  int predicate;
  Terms args;
  Query *condition; // NULL if the effect is plain
} Change;

// A summand of an action's cost that depends on its arguments or on the state.
typedef struct {
  const Cost *cost;
  Terms args;
  Query *condition; // NULL if it always counts, once
} Price;

// The least that something can take, whatever the state. Infinite if it can never be finished.
typedef struct {
  double cost;
  double steps; // actions and decompositions
} Estimate;

typedef enum { OP_CHECK, OP_ACTION, OP_CALL, OP_FORK, OP_RETURN } OpKind;

typedef struct Routine Routine;

// A subtask of a partially ordered method.
typedef struct {
  Routine *routine;  // it has the slots of the method, and the subtask's arguments as its head
  Ints predecessors; // the branches that are directly before it, which come earlier in the fork
  bool has_successors;
  Ints passed_on; // slots that it may bind for a later branch
} Branch;

typedef struct {
  OpKind kind;
  int id; // unique in the program, and rising along a routine
  Routine *routine;
  const Step *step; // NULL for a return, the goal and the network's precondition
  int callee;
  Terms args;
  Query query; // of a check or an action
  VEC(Change) changes;
  VEC(Price) prices;
  VEC(Branch) branches;      // of a fork
  double least_cost;         // of an action: all but its prices
  Estimate rest;             // of this operation and those after it
  int first_mark, marks_end; // the method's steps that are marks just before this operation
} Op;

struct Routine {
  const Method *method;
  Terms head;
  int slot_count; // that a node keeps: the method's variables
  Value *initial; // by slot
  int *last_use;  // by slot: the id of the last operation that reads it, or NONE
  bool *in_head;  // by slot
  Query entry;    // the precondition
  VEC(Op) ops;    // the last is the return
};

typedef struct {
  Ints written, cheapest_first; // the routines that are not impossible
  Estimate least;
  int cursor_count; // enough for any of its routines' entries
  bool recursive;
  bool grows_stack; // it lies on a cycle of calls, not all of which end their methods
} Procedure;

typedef struct {
  const Model *model;
  const Word *rigid;
  QueryCompiler queries; // for further conditions over the same values
  Routine *routines;     // by method
  Procedure *procedures; // by task
  Routine root;          // checks the network's precondition first, and the goal last
  VEC(Routine *) all;    // those of the methods, the root and the branches
  Ints bottom_up;        // the tasks, each after those that it calls, unless they can call it
  bool forks;
  int op_count;
  Op **ops;      // by id
  int max_slots; // with those of quantifiers
} Program;

// An action binds the arguments that its effects and its cost depend on; with `ground_actions`,
// all.
void program_compile(Program *program, Domains *domains, const Model *model,
                     const SearchOptions *options, bool ground_actions);

static inline const Query *program_goal(const Program *program) {
  return &program->root.ops.items[program->root.ops.count - 2].query;
}

static inline Estimate estimate_sum(Estimate a, Estimate b) {
  return (Estimate){a.cost + b.cost, a.steps + b.steps};
}

// Spells out an operation with the values that it and those after it read. Returns the key's size.
static inline int op_spell_rest(const Op *op, const Value *bindings, int *key) {
  int size = 0;
  key[size++] = op->id;
  for (int slot = 0; slot < op->routine->slot_count; slot++)
    if (op->routine->last_use[slot] >= op->id)
      key[size++] = bindings[slot];
  return size;
}

// The reverse of `op_spell_rest`. It leaves the other slots alone.
static inline Op *program_read_rest(const Program *program, const int *key, Value *bindings) {
  Op *op = program->ops[*key++];
  for (int slot = 0; slot < op->routine->slot_count; slot++)
    if (op->routine->last_use[slot] >= op->id)
      bindings[slot] = *key++;
  return op;
}

// Spells out a call as the complement of its task, and its arguments. Returns the key's size.
static inline int op_spell_call(const Op *op, const Value *bindings, int *key) {
  key[0] = ~op->callee;
  for (int i = 0; i < op->args.count; i++)
    key[i + 1] = term_value(op->args.items[i], bindings);
  return op->args.count + 1;
}

// Unifies a routine's head with the arguments of a call, into `bindings`.
static inline bool routine_bind_head(const Routine *routine, Domains *domains, const Value *args,
                                     Value *bindings) {
  for (int slot = 0; slot < routine->slot_count; slot++)
    bindings[slot] = routine->initial[slot];
  for (int i = 0; i < routine->head.count; i++) {
    Term term = routine->head.items[i];
    Value value = domains_meet(domains, args[i], term_value(term, bindings));
    if (value == NO_VALUE)
      return false;
    if (term_is_variable(term))
      bindings[term_variable(term)] = value;
  }
  return true;
}

#endif
