// One pass along the plan, which tries a change at each call and builds a new plan as it goes.
//
// A sweep is bold at first: it keeps any change that makes a task cheaper, and counts on repairing
// the later tasks. If that fails, or costs more than was gained, it goes back to the last point
// from which the old plan still applied, and is careful up to where it failed: there it keeps a
// change only after it has followed the plan far enough to see the gain hold.
#ifndef SYSTOLE_SEARCH_IMPROVE_SWEEP_H
#define SYSTOLE_SEARCH_IMPROVE_SWEEP_H

#include "search/improve/cursor.h"

typedef enum {
  SWEEP_REPLAN, // searches for shortcuts
  // Drops a round of a recursion, and the later rounds that then fail. On a classical plan this is
  // the greedy action elimination of Nakhost and Müller (2010).
  SWEEP_ELIMINATE,
} SweepKind;

// The calls that a sweep is within, as far as they decide how much work a search gets.
typedef struct {
  int end;        // of the calls
  int size;       // of the innermost of them that had a search for its whole size
  int last_tried; // position
} Scope;

typedef struct {
  Track *track;
  SweepKind kind;
  int64_t effort; // the work of a search, for each step that it might replace
  Cursor cursor;
  Cursor safe;       // the best so far from which the rest of the plan applies
  bool has_strayed;  // the cursor has made a change since it was last safe
  int first;         // position
  int careful_until; // position
  int proven_until;  // no search before this position would find anything
  double promise;    // the lead that the changes so far were seen to have,
  int promise_at;    // at this position
  double best_lead;  // that the cursor has had
  bool is_over;
  bool was_thorough; // nothing was left untried for lack of work
  VEC(Scope) scopes;
} Sweep;

// `sweep` is zeroed, or an earlier one on the same track. Before `first` it only cuts loops.
void sweep_begin(Sweep *sweep, Track *track, SweepKind kind, int64_t effort, int first);

// Tries the changes at one position, with searches of at most `work`, and moves on.
void sweep_step(Sweep *sweep, int64_t work);

// Follows the rest of the plan without further changes. Returns the goal of a better plan, or NONE.
int sweep_finish(Sweep *sweep);

#endif
