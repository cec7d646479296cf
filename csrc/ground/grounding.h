// The problem without deletions, ground. It is made bottom-up, from the facts that actions can
// reach (operators.h), and then top-down, through the tasks that are asked for (pieces.h). It works
// in turns, and within a budget.
//
// A value that no positive literal binds stays open, and a literal with an open argument is left
// out, as is a disjunction. So whatever can be done in the model can be done here.
#ifndef SYSTOLE_GROUND_GROUNDING_H
#define SYSTOLE_GROUND_GROUNDING_H

#include "search/expand/engine.h"

// A stretch of `Grounding.numbers`.
typedef struct {
  int first, count;
} Span;

typedef struct {
  int fact; // in the engine's state
  bool positive;
} Literal;

// Literals that an action achieves, given others. An action has an operator for each way to meet
// its precondition, and for each instance of a conditional effect.
typedef struct {
  int action;
  Span conditions, effects;
} Operator;

// One way to finish a piece: meet the conditions, take the step, and finish all the parts.
typedef struct {
  int action; // that the step applies, or NONE
  bool decomposes;
  Span conditions, parts;
} Way;

// A call, or the rest of a routine, with the values that it reads.
typedef struct {
  int first_way, way_count; // `first_way` is NONE until the piece is explored
  bool is_assumed;          // it did not fit the budget, and is taken to need just `least`
  Estimate least;
} Piece;

typedef enum { GROUNDING_UNDER_WAY, GROUNDING_READY, GROUNDING_OUTGROWN } GroundingStatus;

typedef struct Schemas Schemas;

struct Grounding {
  Engine *engine;
  GroundingStatus status; // of the operators; once they have outgrown the budget, all is assumed
  int64_t work_left;
  int max_numbers;

  State state; // every fact that can be reached
  Joiner joiner;
  Schemas *schemas;
  VEC(Literal) literals;
  Ints literal_of; // by `signed_index` of the fact, or NONE

  // An action here stands for all instances that differ only in arguments that no effect and no
  // cost mentions.
  Interner actions;
  VEC(double) costs; // by action: the least that it costs in any state
  VEC(Operator) operators;

  Interner piece_keys;
  VEC(Piece) pieces;
  VEC(Way) ways;
  Ints cursors; // room for those of one join
  Ints numbers;
};

// The budget is in units of work and in `numbers`, to which all memory is proportional.
Grounding *grounding_new(Engine *engine, int64_t max_work, int max_numbers);

// Works on the operators until they are no longer under way, or the meter passes `until`.
GroundingStatus grounding_advance(Grounding *grounding, int64_t until);

static inline bool grounding_is_full(const Grounding *grounding) {
  return grounding->work_left < 0 || grounding->numbers.count > grounding->max_numbers;
}

// The numbers of a span. They last until the grounding next grows.
static inline Ints grounding_list(const Grounding *grounding, Span span) {
  return (Ints){.items = grounding->numbers.items + span.first, .count = span.count};
}

// NONE if nothing in the grounding mentions it.
static inline int grounding_find_literal(const Grounding *grounding, int fact, bool positive) {
  int index = signed_index(fact, positive);
  return index < grounding->literal_of.count ? grounding->literal_of.items[index] : NONE;
}

// In the engine's state.
static inline bool grounding_holds(const Grounding *grounding, int literal) {
  const Literal *found = &grounding->literals.items[literal];
  return grounding->engine->state.facts.items[found->fact].holds == found->positive;
}

int grounding_add_literal(Grounding *grounding, int predicate, const int *args, bool positive);

// Appends to `numbers` the literals that the joiner's match of a query needs.
Span grounding_add_conditions(Grounding *grounding, const Query *query);

#endif
