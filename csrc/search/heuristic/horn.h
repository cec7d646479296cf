// The relaxed composition from one node, as Horn rules: only what the remaining tasks can need, and
// only with the actions that they can reach.
#ifndef SYSTOLE_SEARCH_HEURISTIC_HORN_H
#define SYSTOLE_SEARCH_HEURISTIC_HORN_H

#include "ground/grounding.h"

enum { HORN_GOAL }; // the proposition that all the pieces are finished

typedef struct {
  int head;
  int action; // whose cost it has, or NONE
  int first_premise, premises_end;
} HornRule;

// A proposition says that a piece can be finished, or that a false literal can be achieved.
typedef struct {
  int subject; // the piece, or the complement of the literal
  int first_rule, rules_end;
} HornProposition;

typedef struct {
  int64_t era; // it counts only if this is the current one
  int proposition;
} HornName;

typedef VEC(HornName) HornNames;

typedef struct {
  VEC(HornProposition) propositions;
  VEC(HornRule) rules;
  Ints premises;

  Grounding *grounding;
  Ints *achievers; // by literal: operators
  int literal_count;
  int64_t era;
  HornNames pieces, literals, visited, actions; // the last two are sets
  bool allows_all;                              // actions, as a piece was assumed
  Ints stack;
} Horn;

// The operators must no longer be under way.
void horn_init(Horn *horn, Grounding *grounding);

// Makes the rules for finishing these pieces from the engine's state.
void horn_build(Horn *horn, Ints pieces);

#endif
