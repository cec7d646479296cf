// The problem without deletions, as Horn rules over literals and pieces of work. After Höller,
// Bercher, Behnke and Biundo, "A Generic Method to Guide HTN Progression Search with Classical
// Heuristics" (2018). A value that no positive literal binds stays open, which keeps the rules few.
#ifndef SYSTOLE_SEARCH_HEURISTIC_RELAXATION_H
#define SYSTOLE_SEARCH_HEURISTIC_RELAXATION_H

#include "search/expand/engine.h"

typedef struct {
  int head;
  int first, count; // of its premises, in `Relaxation.premises`
  double cost;      // of the action by which it finishes a piece, at least
  bool is_step;     // it stands for an action or a decomposition
} Rule;

typedef struct {
  int proposition;
  int fact; // in the engine's state
  bool positive;
} RelaxedLiteral;

// A piece is a call, or the rest of a routine, with its values. It has two propositions in a row:
// that it can be started, and that it can be finished.
typedef struct {
  Engine *engine;
  State state; // every fact that can ever hold
  Joiner joiner;
  Interner keys;
  Ints pieces;       // their first propositions
  int explored;      // how many pieces have their rules
  bool found_facts;  // since the rules were last thrown away
  int generation;    // how often they were
  VEC(Ints) readers; // by proposition: the rules that have it as a premise
  VEC(RelaxedLiteral) literals;
  Ints literal_propositions; // by fact and sign, or NONE
  VEC(Rule) rules;
  Ints premises;
  Ints axioms; // rules without premises
  Ints body;   // the literals of the match in hand
} Relaxation;

enum { STARTED, FINISHED }; // to add to a piece's first proposition

Relaxation *relaxation_new(Engine *engine);

// Works on the rules until the meter passes `until`. Tells whether they are complete.
bool relaxation_build(Relaxation *relaxation, int64_t until);

// The first proposition of the rest of a routine. A new piece gets its rules at the next build.
int relaxation_piece(Relaxation *relaxation, const Op *op, const Value *bindings);

#endif
