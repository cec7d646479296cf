// A set of states, given by the facts that may be true and those that must be. Effects only ever
// widen it, so a condition that fails here fails in every state that those effects can produce.
// The verifier's solver decides the conditions.
#ifndef SYSTOLE_EXPLAIN_RELAXED_WORLD_H
#define SYSTOLE_EXPLAIN_RELAXED_WORLD_H

#include "plan/solver.h"

// Asks for the values of `args` under which `condition` may hold.
typedef struct {
  Variables variables;
  Condition condition;
  Terms args;
} Question;

// It must not move once it is initialised.
typedef struct {
  Arena *arena;
  // A shallow copy with symbols of its own. Its first `predicate_count` predicates hold what may be
  // true: those of the model, and then "= NAME" for where each function has a value. Their twins
  // follow, and hold what must be true.
  Model model;
  int predicate_count;
  World world;
  Solver solver;
  Ints values, required; // of the question under way
  Ints rows;             // its answers, each after a spare slot for a predicate
} RelaxedWorld;

// The initial state alone. The model must outlive the world.
void relaxed_world_init(RelaxedWorld *relaxed, Arena *arena, const Model *model);

// Points the negative literals at the twins. Do it once to the condition of each question.
void relaxed_world_adapt(const RelaxedWorld *relaxed, Condition condition);

// A scope in which all parameters are open. It lasts until the next one is made.
Scope relaxed_world_scope(RelaxedWorld *relaxed, const Question *question);

// Fills `rows`, perhaps with repeats. Returns false if that would take more than `max_work`.
bool relaxed_world_ask(RelaxedWorld *relaxed, const Question *question, Scope scope,
                       int64_t max_work);

// Lets each of `rows` be true, or false, as a fact of `predicate`. Returns whether that is news.
bool relaxed_world_allow(RelaxedWorld *relaxed, int predicate, bool truth);

// Makes each of `rows` true, or false, for certain.
void relaxed_world_force(RelaxedWorld *relaxed, int predicate, bool truth);

#endif
