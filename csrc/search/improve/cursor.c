#include "search/improve/cursor.h"

void track_init(Track *track, Engine *engine, double *bound) {
  *track = (Track){.plan.engine = engine, .needs.plan = &track->plan};
  track->shortcuts.needs = &track->needs;
  track->shortcuts.bound = bound;
}

void track_set_plan(Track *track, int goal) {
  incumbent_set(&track->plan, goal);
  needs_reset(&track->needs);
  RESERVE(track->plan.engine->arena, track->entered, incumbent_size(&track->plan));
}

Cursor cursor_start(const Track *track) {
  return (Cursor){{incumbent_at(&track->plan, 0)->node, 0, NONE}, NONE, true};
}

static bool is_on_plan(const Track *track, Cursor cursor) {
  return cursor.at.node == incumbent_at(&track->plan, cursor.at.position)->node;
}

bool cursor_has_open_call(const Track *track, Cursor cursor) {
  Engine *engine = track->plan.engine;
  const Node *node = engine_node(engine, cursor.at.node);
  return !terms_resolve(node->op->args, engine_bindings(engine, node), engine->call_args);
}

static int turn_to(Track *track, int node, int position) {
  const Incumbent *plan = &track->plan;
  return position < incumbent_size(plan)
             ? script_turn_to(plan->engine, node, &plan->script, position)
             : node;
}

static void leave_ended_calls(Track *track, Cursor *cursor) {
  while (cursor->call != NONE &&
         incumbent_at(&track->plan, cursor->call)->end <= cursor->at.position) {
    cursor->call = track->entered.items[cursor->call].call;
    track->plan.engine->meter.work++;
  }
}

Cursor cursor_jump(Track *track, Cursor cursor, int node, int position) {
  Engine *engine = track->plan.engine;
  node = turn_to(track, node, position);
  cursor.at = needs_move_on(&track->needs, cursor.at, node, position);
  cursor.fits = needs_are_met(&track->needs, &cursor.at) &&
                hash_equal(incumbent_at(&track->plan, position)->tasks,
                           incumbent_tasks_of(engine, engine_node(engine, node)));
  leave_ended_calls(track, &cursor);
  return cursor;
}

// Moves the cursor past its step, which has led to `node`.
static void pass_step(Track *track, Cursor *cursor, int node) {
  int position = cursor->at.position;
  if (incumbent_at(&track->plan, position)->is_call) {
    track->entered.items[position] = *cursor;
    cursor->call = position;
  }
  if (is_on_plan(track, *cursor))
    cursor->at = (StandIn){node, position + 1, NONE};
  else if (cursor->fits)
    cursor->at = (StandIn){turn_to(track, node, position + 1), position + 1, NONE};
  else
    *cursor = cursor_jump(track, *cursor, node, position + 1);
  leave_ended_calls(track, cursor);
}

// The cursor as it stood at the call that another lies in. False if that is out of bounds.
static bool go_up(const Track *track, Cursor *cursor, Repairs repairs) {
  if (cursor->call == NONE || cursor->call < repairs.floor)
    return false;
  *cursor = track->entered.items[cursor->call];
  return true;
}

// Whether the step at a position is not a call, or a call that only wraps an action.
static bool is_small(const Incumbent *plan, int position) {
  const Position *step = incumbent_at(plan, position);
  return !step->is_call ||
         (step->twin == NONE &&
          incumbent_node(plan, step->end)->length - incumbent_node(plan, position)->length <= 1);
}

// A larger task within the round is better repaired than dropped with it.
static bool drop_round(Track *track, Cursor *cursor, Repairs repairs) {
  Cursor call = *cursor;
  while (is_small(&track->plan, call.at.position))
    if (!go_up(track, &call, repairs))
      return false;
  int twin = incumbent_at(&track->plan, call.at.position)->twin;
  if (twin <= cursor->at.position)
    return false;
  *cursor = cursor_jump(track, call, call.at.node, twin);
  return true;
}

static bool bind_anew(Track *track, Cursor *cursor) {
  const Incumbent *plan = &track->plan;
  int node = script_take_loosely(plan->engine, cursor->at.node, &plan->script, cursor->at.position);
  if (node == NONE)
    return false;
  cursor->fits = false;
  pass_step(track, cursor, node);
  return true;
}

// The cursor as it stood at the innermost call that its step belongs to.
static bool go_to_call(const Track *track, Cursor *cursor, Repairs repairs) {
  return incumbent_at(&track->plan, cursor->at.position)->is_call || go_up(track, cursor, repairs);
}

// Moves the cursor past its step by a search from a call around it, if that finds a way.
static Shortcut replace_call(Track *track, Cursor *cursor, Cursor call, bool must_fit,
                             int64_t work) {
  Wish wish = {call.at, incumbent_goal(&track->plan)->cost, must_fit, work,
               stretch_of_call(&track->plan, call.at.position)};
  Shortcut way = shortcut_find(&track->shortcuts, wish);
  if (way.node != NONE && way.position > cursor->at.position)
    *cursor = cursor_jump(track, call, way.node, way.position);
  else
    way.node = NONE;
  return way;
}

// A call with open arguments must come to the objects that the later steps count on. Any other
// repair would take the first or the cheapest.
static bool restore_arguments(Track *track, Cursor *cursor, Repairs repairs) {
  Cursor call = *cursor;
  return go_to_call(track, &call, repairs) && cursor_has_open_call(track, call) &&
         replace_call(track, cursor, call, true, repairs.work).node != NONE;
}

// Tries the calls around the step, from the innermost on.
static bool decompose_anew(Track *track, Cursor *cursor, Repairs repairs) {
  Cursor call = *cursor;
  bool has_call = go_to_call(track, &call, repairs);
  for (int level = 0; has_call && level < TUNE_REPAIR_LEVELS; level++) {
    Shortcut way = replace_call(track, cursor, call, false, repairs.work);
    if (way.node != NONE)
      return true;
    has_call = way.is_proven && go_up(track, &call, repairs);
  }
  return false;
}

bool cursor_advance(Track *track, Cursor *cursor, Repairs repairs) {
  const Incumbent *plan = &track->plan;
  int position = cursor->at.position;
  meter_charge(&plan->engine->meter, 1);
  int node = is_on_plan(track, *cursor)
                 ? incumbent_at(plan, position + 1)->node
                 : script_take(plan->engine, cursor->at.node, &plan->script, position);
  if (node != NONE) {
    pass_step(track, cursor, node);
    return true;
  }
  return (repairs.drops && drop_round(track, cursor, repairs)) ||
         restore_arguments(track, cursor, repairs) || bind_anew(track, cursor) ||
         decompose_anew(track, cursor, repairs);
}

double cursor_cost_at(Track *track, Cursor cursor, int position) {
  const Incumbent *plan = &track->plan;
  Engine *engine = plan->engine;
  if (cursor.fits)
    return engine_node(engine, cursor.at.node)->cost +
           (incumbent_node(plan, position)->cost - incumbent_node(plan, cursor.at.position)->cost);
  Extent extent = engine_extent(engine);
  int node = cursor.at.node;
  for (int step = cursor.at.position; step < position && node != NONE; step++)
    node = script_take(engine, turn_to(track, node, step), &plan->script, step);
  double cost = node == NONE ? INFINITY : engine_node(engine, node)->cost;
  engine_rewind(engine, extent, cursor.at.node);
  return cost;
}
