// Walks along the plan from a state of its own, and repairs the steps that no longer apply.
#ifndef SYSTOLE_SEARCH_IMPROVE_CURSOR_H
#define SYSTOLE_SEARCH_IMPROVE_CURSOR_H

#include "search/improve/shortcut.h"

typedef struct {
  StandIn at;
  int call;  // the position of the last call that it has entered, or NONE
  bool fits; // the rest of the plan applies as it is
} Cursor;

// What all cursors on a plan share.
typedef struct {
  Incumbent plan;
  Needs needs;
  Shortcuts shortcuts;
  VEC(Cursor) entered; // by position of a call: the last cursor that stood there
} Track;

// What a cursor may do about a step that does not apply.
typedef struct {
  bool drops;   // a round of a recursion, from a call to its twin
  int floor;    // it goes back to no call before this position
  int64_t work; // for a search that decomposes a call anew
} Repairs;

// The track must not move afterwards. `bound` is that of the engine's request.
void track_init(Track *track, Engine *engine, double *bound);

// Takes the way to a goal, which must pass no table, for the plan. Earlier cursors are void.
void track_set_plan(Track *track, int goal);

// At the start of the plan.
Cursor cursor_start(const Track *track);

static inline bool cursor_is_at_goal(const Track *track, Cursor cursor) {
  return cursor.at.position == incumbent_size(&track->plan);
}

static inline double cursor_lead(const Track *track, Cursor cursor) {
  return incumbent_lead(&track->plan, engine_node(track->plan.engine, cursor.at.node),
                        cursor.at.position);
}

// Whether the call that it stands at has an open argument.
bool cursor_has_open_call(const Track *track, Cursor cursor);

// Goes to a later position, with its own node or one that descends from it.
Cursor cursor_jump(Track *track, Cursor cursor, int node, int position);

// Takes the next step, or repairs the plan up to a later position. If it cannot, it returns false
// and leaves the cursor alone.
bool cursor_advance(Track *track, Cursor *cursor, Repairs repairs);

// What it would have cost by a later position without any repair, or infinity.
double cursor_cost_at(Track *track, Cursor cursor, int position);

#endif
