// What a C pass is. Each lives in passes/, and csrc/lua lists it beside the Lua passes.
#ifndef SYSTOLE_IR_PASS_H
#define SYSTOLE_IR_PASS_H

#include "ir/model.h"
#include "support/bitset.h"

enum { MAX_PASS_OPTIONS = 8, MAX_PASS_COUNTERS = 16 };

typedef enum { OPTION_BOOLEAN, OPTION_INTEGER, OPTION_CHOICE } OptionKind;

typedef struct {
  const char *name;
  const char *description;
  OptionKind kind;
  int initial;                // a choice is given by its index; an integer is never negative
  const char *const *choices; // ends with NULL
  int least;                  // of an integer
} Option;

// A fact of `whole` moves to `part` if it fits each of the part's rules: its object at `column` is
// of this `class`.
typedef struct {
  Symbol whole, part;
  int column, class;
  const int *classes; // by object
} MoveRule;

typedef struct {
  Model *model;                     // changed in place
  Arena *scratch;                   // released after the pass
  int options[MAX_PASS_OPTIONS];    // in the order of `Pass.options`
  long counters[MAX_PASS_COUNTERS]; // in the order of `Pass.counters`
  // The predicates, as numbered before the pass, with whose initial facts the result may be wrong
  // if they change. Rigid ones go without saying. NULL stands for all.
  Word *relied;
  VEC(MoveRule) moves; // in `scratch`
} PassRun;

typedef struct {
  const char *name;
  const char *description;
  Option options[MAX_PASS_OPTIONS];        // up to the first without a name
  const char *counters[MAX_PASS_COUNTERS]; // up to the first NULL
  void (*run)(PassRun *run);
} Pass;

extern const Pass typredicate_pass, pullup_pass, dejavu_pass, linearize_pass;

#endif
