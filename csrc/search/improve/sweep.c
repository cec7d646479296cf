#include "search/improve/sweep.h"

void sweep_begin(Sweep *sweep, Track *track, SweepKind kind, int64_t effort, int first) {
  Cursor start = cursor_start(track);
  *sweep = (Sweep){.track = track,
                   .kind = kind,
                   .effort = effort,
                   .cursor = start,
                   .safe = start,
                   .first = first,
                   .was_thorough = first == 0,
                   .scopes = sweep->scopes};
  sweep->scopes.count = 0;
  track->shortcuts.starved = false;
}

static Engine *engine_of(const Sweep *sweep) {
  return sweep->track->plan.engine;
}

static bool leads(const Sweep *sweep, Cursor cursor, double other) {
  return incumbent_is_ahead(&sweep->track->plan, cursor_lead(sweep->track, cursor), other);
}

static double safe_lead(const Sweep *sweep) {
  return cursor_lead(sweep->track, sweep->safe);
}

static bool is_behind(const Sweep *sweep, Cursor cursor) {
  return leads(sweep, sweep->safe, cursor_lead(sweep->track, cursor));
}

static bool is_careful(const Sweep *sweep) {
  return sweep->cursor.at.position < sweep->careful_until;
}

static Repairs repairs_from(const Sweep *sweep, int floor) {
  return (Repairs){sweep->kind == SWEEP_ELIMINATE, floor, sweep->effort * TUNE_REPAIR_STEPS};
}

// Whether a cursor is sure to come to a plan that is wanted.
static bool is_safe(const Sweep *sweep, Cursor cursor) {
  if (!cursor_is_at_goal(sweep->track, cursor))
    return cursor.fits;
  const Node *node = engine_node(engine_of(sweep), cursor.at.node);
  return engine_is_goal(node) &&
         !plan_trie_ends_at(&engine_of(sweep)->request->avoided, node->prefix);
}

static void retreat(Sweep *sweep) {
  if (sweep->cursor.at.position >= sweep->careful_until)
    sweep->careful_until = sweep->cursor.at.position + 1;
  sweep->is_over = !sweep->has_strayed || cursor_is_at_goal(sweep->track, sweep->safe);
  sweep->cursor = sweep->safe;
  sweep->cursor.call = NONE;
  sweep->has_strayed = false;
  sweep->proven_until = sweep->promise_at = sweep->scopes.count = 0;
}

// Takes stock after the cursor has moved.
static void review(Sweep *sweep) {
  Cursor cursor = sweep->cursor;
  bool is_at_goal = cursor_is_at_goal(sweep->track, cursor);
  bool is_promised = cursor.at.position < sweep->promise_at;
  sweep->best_lead =
      fmax(sweep->best_lead, is_promised ? sweep->promise : cursor_lead(sweep->track, cursor));
  if (is_safe(sweep, cursor) && !is_behind(sweep, cursor)) {
    sweep->safe = cursor;
    sweep->has_strayed = false;
    sweep->is_over = is_at_goal;
  } else if (is_at_goal || (!is_promised && is_behind(sweep, cursor))) {
    retreat(sweep);
  }
}

static void follow(Sweep *sweep) {
  Repairs repairs = repairs_from(sweep, 0);
  repairs.work *= TUNE_LAST_REPAIR_FACTOR; // all the changes since the safe point depend on it
  if (cursor_advance(sweep->track, &sweep->cursor, repairs))
    review(sweep);
  else
    retreat(sweep);
}

static void go_to(Sweep *sweep, Cursor changed) {
  sweep->cursor = changed;
  sweep->has_strayed = true;
  review(sweep);
}

// Follows the plan from a change until the rest applies, or up to the horizon. If it then leads by
// more than was to be expected, the sweep goes on from the change.
static bool try_change(Sweep *sweep, Cursor changed, int horizon, int64_t work) {
  Track *track = sweep->track;
  Engine *engine = engine_of(sweep);
  int64_t until = engine->meter.work + work;
  double before = cursor_lead(track, sweep->cursor);
  double expected = sweep->cursor.at.position < sweep->promise_at ? sweep->promise : before;
  Repairs repairs = repairs_from(sweep, changed.at.position);
  Cursor scout = changed;
  while (!scout.fits && scout.at.position < horizon) {
    bool is_starved = engine->meter.work >= until;
    sweep->was_thorough &= !is_starved;
    if (is_starved || !leads(sweep, scout, before) || !cursor_advance(track, &scout, repairs))
      return false;
  }
  bool is_sure = is_safe(sweep, scout);
  if (!leads(sweep, scout, fmax(expected, safe_lead(sweep))) ||
      (!is_sure && cursor_is_at_goal(track, scout)))
    return false;
  if (is_sure)
    sweep->safe = scout;
  sweep->promise = cursor_lead(track, scout);
  sweep->promise_at = scout.at.position;
  go_to(sweep, changed);
  return true;
}

// What a change has built, to be given back if it fails.
typedef struct {
  Extent extent;
  int suspect_count;
} Built;

static Built built_so_far(const Sweep *sweep) {
  return (Built){engine_extent(engine_of(sweep)), sweep->track->needs.suspects.count};
}

static void undo(Sweep *sweep, Built built) {
  engine_rewind(engine_of(sweep), built.extent, sweep->cursor.at.node);
  sweep->track->needs.suspects.count = built.suspect_count;
}

static bool cut_loop(Sweep *sweep) {
  Track *track = sweep->track;
  Cursor cursor = sweep->cursor;
  const Node *node = engine_node(engine_of(sweep), cursor.at.node);
  int again = incumbent_find(&track->plan, incumbent_tasks_of(engine_of(sweep), node), node);
  if (again <= cursor.at.position ||
      !incumbent_is_ahead(&track->plan, incumbent_lead(&track->plan, node, again),
                          fmax(cursor_lead(track, cursor), safe_lead(sweep))))
    return false;
  go_to(sweep, cursor_jump(track, cursor, cursor.at.node, again));
  return true;
}

// How far a change within a call must be seen to hold.
static int horizon_within(const Sweep *sweep, const Position *call) {
  const Incumbent *plan = &sweep->track->plan;
  bool ends_last = call->end >= incumbent_size(plan) - 1; // only the goal's check comes after it
  return is_careful(sweep) || ends_last || !call->is_whole ? incumbent_size(plan) : call->end;
}

static bool eliminate(Sweep *sweep, int64_t work) {
  Track *track = sweep->track;
  Cursor cursor = sweep->cursor;
  const Position *call = incumbent_at(&track->plan, cursor.at.position);
  if (call->twin == NONE)
    return false;
  int horizon = horizon_within(sweep, call);
  Built built = built_so_far(sweep);
  if (try_change(sweep, cursor_jump(track, cursor, cursor.at.node, call->twin), horizon, work))
    return true;
  undo(sweep, built);
  return false;
}

// The steps that pay for a search at the cursor. A call pays with all its own if it is at most half
// as large as the last one around it that did. Along a recursion, searches come now and then, and
// the steps since the last pay. So all searches together take O(n log n) work for n steps.
static int64_t paying_steps(Sweep *sweep) {
  int position = sweep->cursor.at.position;
  int end = incumbent_at(&sweep->track->plan, position)->end;
  while (sweep->scopes.count > 0 && LAST(sweep->scopes).end <= position)
    sweep->scopes.count--;
  Scope *scope = sweep->scopes.count > 0 ? &LAST(sweep->scopes) : NULL;
  if (!scope || 2 * (end - position) <= scope->size) {
    PUSH(engine_of(sweep)->arena, sweep->scopes, (Scope){end, end - position, position});
    return end - position + TUNE_SHORTCUT_LEAST_STEPS;
  }
  int steps = position - scope->last_tried;
  if (steps < TUNE_SHORTCUT_LEAST_STEPS && sweep->effort == TUNE_FIRST_EFFORT)
    return 0;
  scope->last_tried = position;
  return steps;
}

typedef enum { STRETCH_REPLACED, STRETCH_PROVEN, STRETCH_KEPT } Verdict;

static Verdict try_shortcut(Sweep *sweep, Wish wish, int64_t scout_work) {
  Track *track = sweep->track;
  Built built = built_so_far(sweep);
  Shortcut way = shortcut_find(&track->shortcuts, wish);
  if (way.node == NONE)
    return way.is_proven && !wish.must_fit ? STRETCH_PROVEN : STRETCH_KEPT;
  int horizon = is_careful(sweep) ? incumbent_size(&track->plan) : way.position;
  if (try_change(sweep, cursor_jump(track, sweep->cursor, way.node, way.position), horizon,
                 scout_work))
    return STRETCH_REPLACED;
  undo(sweep, built);
  if (wish.must_fit)
    return STRETCH_KEPT;
  wish.must_fit = true;
  return try_shortcut(sweep, wish, scout_work);
}

static Verdict replan_stretch(Sweep *sweep, Stretch stretch, int64_t work, int64_t scout_work) {
  Track *track = sweep->track;
  Cursor cursor = sweep->cursor;
  double cost = cursor_cost_at(track, cursor, stretch.end);
  const Node *node = engine_node(engine_of(sweep), cursor.at.node);
  double least = node->cost + (node->op->rest.cost - node->op[stretch.span].rest.cost);
  if (incumbent_at(&track->plan, cursor.at.position)->is_whole && !is_cheaper(least, cost))
    return STRETCH_PROVEN;
  // The cheapest objects for open arguments are seldom those that the caller had a use for.
  bool must_fit = !is_careful(sweep) && cursor.call != NONE && cursor_has_open_call(track, cursor);
  Wish wish = {cursor.at, fmin(cost, incumbent_goal(&track->plan)->cost), must_fit, work, stretch};
  return try_shortcut(sweep, wish, scout_work);
}

// A call that is at its cheapest may still be a poor start for those after it. So later sweeps
// spend what work is left on ever longer stretches.
static bool replan(Sweep *sweep, int64_t most_work) {
  const Incumbent *plan = &sweep->track->plan;
  const Meter *meter = &engine_of(sweep)->meter;
  StandIn from = sweep->cursor.at;
  int64_t steps = from.position < sweep->proven_until ? 0 : paying_steps(sweep);
  if (steps == 0)
    return false;
  int64_t work = steps > most_work / sweep->effort ? most_work : steps * sweep->effort;
  int64_t until = meter->work + work;
  Stretch stretch = stretch_of_call(plan, from.position);
  Verdict verdict = replan_stretch(sweep, stretch, work, most_work);
  int end = stretch.end;
  bool is_proven = verdict == STRETCH_PROVEN;
  while (verdict == STRETCH_PROVEN && stretch_extend(plan, from, &stretch)) {
    if (sweep->effort == TUNE_FIRST_EFFORT || meter->work >= until) {
      sweep->was_thorough = false;
      break;
    }
    verdict = replan_stretch(sweep, stretch, until - meter->work, most_work);
    meter_charge(&engine_of(sweep)->meter, stretch.span);
  }
  if (is_proven && verdict != STRETCH_REPLACED)
    sweep->proven_until = end;
  return verdict == STRETCH_REPLACED;
}

static bool change(Sweep *sweep, int64_t work) {
  int position = sweep->cursor.at.position;
  if (!incumbent_at(&sweep->track->plan, position)->is_call)
    return false;
  if (cut_loop(sweep))
    return true;
  if (position < sweep->first)
    return false;
  return sweep->kind == SWEEP_REPLAN ? replan(sweep, work) : eliminate(sweep, work);
}

void sweep_step(Sweep *sweep, int64_t work) {
  if (!change(sweep, work))
    follow(sweep);
}

int sweep_finish(Sweep *sweep) {
  sweep->was_thorough &= sweep->is_over && !sweep->track->shortcuts.starved;
  while (!sweep->is_over && (sweep->has_strayed || leads(sweep, sweep->safe, 0)))
    follow(sweep);
  const Node *goal = engine_node(engine_of(sweep), sweep->safe.at.node);
  bool is_better = cursor_is_at_goal(sweep->track, sweep->safe) && leads(sweep, sweep->safe, 0) &&
                   !is_cheaper(incumbent_goal(&sweep->track->plan)->cost, goal->cost);
  return is_better ? sweep->safe.at.node : NONE;
}
