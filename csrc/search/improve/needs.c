#include "search/improve/needs.h"

void needs_reset(Needs *needs) {
  needs->is_ready = false;
  needs->suspects.count = 0;
}

static int subject_of(const Engine *engine, int fact) {
  return engine->model->predicates.count + fact;
}

static void add_access(Needs *needs, int fact, int position, bool writes) {
  Engine *engine = needs->plan->engine;
  PUSH(engine->arena, needs->accesses,
       (Access){subject_of(engine, fact), position, writes, engine->state.facts.items[fact].holds});
}

// NONE if an argument is quantified or open.
static int ground_fact(Engine *engine, int predicate, Terms args, const Node *node) {
  EACH (const Term, term, args)
    if (term_is_variable(*term) && term_variable(*term) >= node->op->routine->slot_count)
      return NONE;
  int row[MAX_ARITY];
  return terms_resolve(args, engine_bindings(engine, node), row)
             ? state_mention(&engine->state, predicate, row)
             : NONE;
}

static void add_reads(Needs *needs, const Query *query, int position, const Node *after) {
  Engine *engine = needs->plan->engine;
  if (!query)
    return;
  EACH (const Test, test, query->tests) {
    if (test->rigid)
      continue;
    EACH (const Query, alternative, test->alternatives)
      add_reads(needs, alternative, position, after);
    if (test->kind != TEST_ATOM)
      continue;
    int fact = ground_fact(engine, test->predicate, test->args, after);
    if (fact == NONE)
      PUSH(engine->arena, needs->accesses, (Access){test->predicate, position, false, false});
    else
      add_access(needs, fact, position, false);
  }
}

// The reads of a step come before its writes.
static void add_step(Needs *needs, int position) {
  Engine *engine = needs->plan->engine;
  const Node *before = incumbent_node(needs->plan, position);
  const Node *after = engine_node(engine, incumbent_at(needs->plan, position)->after);
  const Op *op = before->op;
  engine_visit(engine, before);
  add_reads(needs, op->kind == OP_CALL ? &after->op->routine->entry : &op->query, position, after);
  EACH (const Change, change, op->changes)
    add_reads(needs, change->condition, position, after);
  bool is_conditional = false;
  EACH (const Change, change, op->changes) {
    int fact =
        change->condition ? NONE : ground_fact(engine, change->predicate, change->args, after);
    is_conditional |= fact == NONE;
    if (fact != NONE)
      add_access(needs, fact, position, true);
  }
  if (is_conditional && after->snapshot != before->snapshot) {
    Ints flipped = history_changes(&engine->history, after->snapshot);
    EACH (const int, fact, flipped)
      add_access(needs, *fact, position, true);
  }
}

static void sort_by_subject(Needs *needs) {
  Engine *engine = needs->plan->engine;
  Ints *first = &needs->first_of;
  first->count = needs->by_subject.count = 0;
  for (int subject = subject_of(engine, engine->state.facts.count); subject >= 0; subject--)
    PUSH(engine->arena, *first, 0);
  EACH (const Access, access, needs->accesses)
    first->items[access->subject]++;
  for (int subject = 1; subject < first->count; subject++)
    first->items[subject] += first->items[subject - 1];
  RESERVE(engine->arena, needs->by_subject, needs->accesses.count);
  for (int i = needs->accesses.count - 1; i >= 0; i--)
    needs->by_subject.items[--first->items[needs->accesses.items[i].subject]] = i;
}

static void prepare(Needs *needs) {
  Engine *engine = needs->plan->engine;
  int snapshot = engine->history.current;
  needs->accesses.count = needs->first_access.count = needs->at_goal.count = 0;
  for (int position = 0; position < incumbent_size(needs->plan); position++) {
    PUSH(engine->arena, needs->first_access, needs->accesses.count);
    add_step(needs, position);
    meter_charge(&engine->meter, 2 * (needs->accesses.count - LAST(needs->first_access)));
  }
  PUSH(engine->arena, needs->first_access, needs->accesses.count);
  engine_visit(engine, incumbent_goal(needs->plan));
  EACH (const Fact, fact, engine->state.facts)
    PUSH(engine->arena, needs->at_goal, fact->holds);
  sort_by_subject(needs);
  meter_charge(&engine->meter,
               engine->state.facts.count / 4 + history_travel(&engine->history, snapshot));
  needs->is_ready = true;
}

// The first access to a subject from a position on, or NULL.
static const Access *next_access(const Needs *needs, int subject, int position) {
  if (subject + 1 >= needs->first_of.count)
    return NULL;
  int low = needs->first_of.items[subject];
  int end = needs->first_of.items[subject + 1];
  for (int high = end; low < high;) {
    int middle = low + (high - low) / 2;
    if (needs->by_subject.items[middle] < needs->first_access.items[position])
      low = middle + 1;
    else
      high = middle;
  }
  return low < end ? &needs->accesses.items[needs->by_subject.items[low]] : NULL;
}

// Whether the plan from a position on needs a fact to be other than it is in the state.
static bool is_amiss(Needs *needs, int number, int position) {
  Engine *engine = needs->plan->engine;
  const Fact *fact = &engine->state.facts.items[number];
  const Access *next = next_access(needs, subject_of(engine, number), position);
  engine->meter.work += 2;
  bool held = next ? next->held : number < needs->at_goal.count && needs->at_goal.items[number];
  if (held == fact->holds)
    return false;
  if (next && !next->writes)
    return true;
  const Access *scan = next_access(needs, fact->predicate, position);
  return scan && (!next || scan < next);
}

typedef bool Visitor(Needs *needs, int fact, void *context);

// Visits what the plan writes between two positions, and what has changed between two nodes, the
// latest first. It stops at the first fact for which `visit` is true, and tells whether it did.
static bool any_touched(Needs *needs, StandIn from, StandIn to, Visitor *visit, void *context) {
  Engine *engine = needs->plan->engine;
  if (!needs->is_ready)
    prepare(needs);
  const int *first = needs->first_access.items;
  for (int i = first[to.position] - 1; i >= first[from.position]; i--) {
    Access access = needs->accesses.items[i];
    if (access.writes && visit(needs, access.subject - subject_of(engine, 0), context))
      return true;
  }
  int start = engine_node(engine, from.node)->snapshot;
  for (int snapshot = engine_node(engine, to.node)->snapshot; snapshot > start;
       snapshot = engine->history.snapshots.items[snapshot].parent) {
    Ints flipped = history_changes(&engine->history, snapshot);
    EACH (const int, fact, flipped)
      if (visit(needs, *fact, context))
        return true;
  }
  return false;
}

static bool suspect(Needs *needs, int fact, void *context) {
  StandIn *to = context;
  PUSH(needs->plan->engine->arena, needs->suspects, (Suspect){fact, to->suspects});
  to->suspects = needs->suspects.count - 1;
  needs->plan->engine->meter.work++;
  return false;
}

StandIn needs_move_on(Needs *needs, StandIn from, int node, int position) {
  StandIn to = {node, position, from.suspects};
  any_touched(needs, from, to, suspect, &to);
  return to;
}

// A fact that is in order stays so until it is touched, and is then suspected anew.
bool needs_are_met(Needs *needs, StandIn *at) {
  Engine *engine = needs->plan->engine;
  if (at->suspects != NONE)
    engine_visit(engine, engine_node(engine, at->node));
  for (; at->suspects != NONE; at->suspects = needs->suspects.items[at->suspects].next)
    if (is_amiss(needs, needs->suspects.items[at->suspects].fact, at->position))
      return false;
  return true;
}

static bool is_amiss_at(Needs *needs, int fact, void *position) {
  return is_amiss(needs, fact, *(int *)position);
}

bool needs_are_kept(Needs *needs, StandIn from, int node, int position) {
  return !any_touched(needs, from, (StandIn){node, position, NONE}, is_amiss_at, &position);
}
