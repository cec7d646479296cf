#include "search/improve/shortcut.h"

#include "search/expand/fingerprint.h"
#include "search/expand/stacks.h"
#include "search/prune/lookahead.h"
#include "search/prune/successors.h"

typedef struct {
  Shortcuts *room;
  Engine *engine;
  const Incumbent *plan;
  Wish wish;
  const Position *call;
  int start;         // a copy of the wish's node, without other stacks
  int frame;         // which it alone has, so that the end of the stretch can be told
  const Op *last;    // of the stretch
  bool is_tail;      // that is a tail call
  Hash other_stacks; // what they add to the remaining tasks
  double after;      // the least cost of what follows the stretch on its stack
  int64_t until;
  Shortcut best;
  double lead; // of the best
} Attempt;

static double least_cost_after(const Engine *engine, const Node *call) {
  const StackSet *set = engine_stacks(engine, call);
  return engine_frame(engine, call)->rest.cost + call->op[1].rest.cost + (set ? set->rest.cost : 0);
}

static void add_start(Attempt *attempt) {
  Engine *engine = attempt->engine;
  Node node = *engine_node(engine, attempt->wish.from.node);
  Frame frame = *engine_frame(engine, &node);
  Hash all = incumbent_tasks_of(engine, &node);
  if (node.stacks != NONE)
    frame.reach = ALL_TARGETS; // the other stacks are out of sight
  attempt->last = node.op + attempt->wish.stretch.span - 1;
  attempt->is_tail = attempt->last[1].kind == OP_RETURN && !frame.returns;
  attempt->frame = node.frame = engine->graph.frames.count;
  PUSH(engine->arena, engine->graph.frames, frame);
  node.previous = node.answer = node.stacks = NONE;
  node.may_switch = false;
  node.depth = 0;
  attempt->other_stacks = hash_less(all, incumbent_tasks_of(engine, &node));
  attempt->after = frame.rest.cost + attempt->last[1].rest.cost;
  attempt->start = engine->graph.nodes.count;
  PUSH(engine->arena, engine->graph.nodes, node);
}

// A table knows nothing of its callers' remaining tasks. Without them, A* would prefer any node in
// a table to those outside.
static double note_outside(Attempt *attempt, int number) {
  Engine *engine = attempt->engine;
  Shortcuts *room = attempt->room;
  const Node *node = engine_node(engine, number);
  const Node *previous = engine_node(engine, node->previous);
  double outside = room->outside.items[node->previous - attempt->start];
  if (node->answer == NONE && node->depth > previous->depth && node->frame != previous->frame &&
      engine_frame(engine, node)->table != NONE)
    outside += least_cost_after(engine, previous);
  while (room->outside.count <= number - attempt->start)
    PUSH(engine->arena, room->outside, outside);
  return outside;
}

static void lower_bound(Attempt *attempt, double cost_at_end) {
  *attempt->room->bound = fmin(*attempt->room->bound, cost_at_end + attempt->after);
}

static bool is_better(const Attempt *attempt, int node, int position) {
  double lead = incumbent_lead(attempt->plan, engine_node(attempt->engine, node), position);
  return incumbent_is_ahead(attempt->plan, lead, attempt->lead);
}

static void take_as_best(Attempt *attempt, int node, int position) {
  attempt->best = (Shortcut){node, position, false};
  attempt->lead = incumbent_lead(attempt->plan, engine_node(attempt->engine, node), position);
  if (attempt->call->is_whole)
    lower_bound(attempt,
                incumbent_node(attempt->plan, attempt->wish.stretch.end)->cost - attempt->lead);
}

// A call may hand back other objects than it did in the plan.
static bool fits_end(Attempt *attempt, int node) {
  Engine *engine = attempt->engine;
  int end = attempt->wish.stretch.end;
  if (!needs_are_kept(attempt->room->needs, attempt->wish.from, node, end))
    return false;
  return engine_node(engine, attempt->wish.from.node)->stacks != NONE ||
         hash_equal(incumbent_at(attempt->plan, end)->tasks,
                    incumbent_tasks_of(engine, engine_node(engine, moves_settle(engine, node))));
}

static void consider_end(Attempt *attempt, int node) {
  if (attempt->call->is_whole && is_better(attempt, node, attempt->wish.stretch.end) &&
      (!attempt->wish.must_fit || fits_end(attempt, node)))
    take_as_best(attempt, node, attempt->wish.stretch.end);
}

// The plan may pass through this very node, or have its tasks in a state that is as good.
static void consider_call(Attempt *attempt, int node) {
  Engine *engine = attempt->engine;
  const Incumbent *plan = attempt->plan;
  Hash tasks =
      hash_sum(attempt->other_stacks, incumbent_tasks_of(engine, engine_node(engine, node)));
  int same = incumbent_find(plan, tasks, engine_node(engine, node));
  double lead =
      incumbent_lead(plan, engine_node(engine, attempt->start), attempt->wish.from.position);
  if (same > attempt->wish.from.position && is_better(attempt, node, same) &&
      incumbent_is_ahead(plan, incumbent_lead(plan, engine_node(engine, node), same), lead))
    take_as_best(attempt, node, same);
  if (!hash_equal(tasks, attempt->call->tasks))
    return;
  int twin = attempt->call->twin;
  for (int tried = 0; twin != NONE && tried < TUNE_SHORTCUT_TWINS;
       twin = incumbent_at(plan, twin)->twin) {
    engine->meter.work++;
    if (!incumbent_is_ahead(plan, incumbent_lead(plan, engine_node(engine, node), twin),
                            fmax(lead, attempt->lead)))
      continue;
    tried++;
    if (needs_are_kept(attempt->room->needs, attempt->wish.from, node, twin))
      take_as_best(attempt, node, twin);
  }
}

static bool note_pair(Shortcuts *room, Hash call, int literal) {
  uint64_t mixed = (call.low + (uint64_t)literal) * (call.high | 1);
  int bit = (int)((mixed >> 32) * (uint64_t)room->pairs.count * WORD_BITS >> 32);
  bool is_new = !bitset_has(room->pairs.items, bit);
  bitset_add(room->pairs.items, bit);
  return is_new;
}

// Whether the node is the first to make its call with one of the changes on the way to it. Few
// nodes are, and a cheapest way seldom needs others (Lipovetzky and Geffner 2012).
static bool is_novel(Attempt *attempt, const Node *node) {
  Engine *engine = attempt->engine;
  Hash call =
      fingerprint_call(engine, (Hash){0, 0}, node->op, engine_bindings(engine, node), false);
  bool is_new = note_pair(attempt->room, call, NONE);
  int start = engine_node(engine, attempt->start)->snapshot;
  for (int at = node->snapshot; at > start; at = engine->history.snapshots.items[at].parent) {
    Ints flipped = history_changes(&engine->history, at);
    EACH (const int, fact, flipped)
      is_new |= note_pair(attempt->room, call,
                          signed_index(*fact, engine->state.facts.items[*fact].holds));
    engine->meter.work += 1 + flipped.count / 4;
  }
  return is_new;
}

static void take_up(Attempt *attempt, int number) {
  Engine *engine = attempt->engine;
  Shortcuts *room = attempt->room;
  double outside = note_outside(attempt, number);
  const Node *node = engine_node(engine, number);
  Estimate rest = engine_rest(engine, node);
  Rank rank = {node->cost + rest.cost + outside, rest.steps};
  bool is_single = node->stacks == NONE;
  if (!is_cheaper(rank.first, *room->bound))
    return;
  if (is_single && node->frame == attempt->frame &&
      (attempt->is_tail ? node->op->kind == OP_RETURN : node->op == attempt->last + 1)) {
    consider_end(attempt, number);
  } else if (node->op->kind == OP_CALL || stacks_offer_choice(engine, node)) {
    bool waits = is_single && !is_novel(attempt, node);
    queue_push(engine->arena, waits ? &room->later : &room->open, rank, number);
    meter_charge(&engine->meter, 8);
    if (is_single)
      consider_call(attempt, number);
  } else {
    PUSH(engine->arena, room->stack, (Expansion){.node = number});
  }
}

static int pop_within_bound(const Shortcuts *room, Queue *queue) {
  if (queue->entries.count == 0)
    return NONE;
  QueueEntry entry = queue_pop(queue);
  if (is_cheaper(entry.rank.first, *room->bound))
    return entry.item;
  queue->entries.count = 0;
  return NONE;
}

static void clear_room(Attempt *attempt) {
  Shortcuts *room = attempt->room;
  Arena *arena = attempt->engine->arena;
  room->open.entries.count = room->later.entries.count = 0;
  room->stack.count = room->outside.count = room->pairs.count = 0;
  int words = bitset_words((int)fmin((double)attempt->wish.work + 1, TUNE_SHORTCUT_PAIRS));
  RESERVE(arena, room->pairs, words);
  room->pairs.count = words;
  memset(room->pairs.items, 0, (size_t)words * sizeof(Word));
  attempt->engine->meter.work += words / 64;
}

// Tells whether it came to its end before the work did.
static bool search(Attempt *attempt) {
  Engine *engine = attempt->engine;
  Shortcuts *room = attempt->room;
  clear_room(attempt);
  PUSH(engine->arena, room->outside, 0);
  PUSH(engine->arena, room->stack, (Expansion){.node = attempt->start});
  while (engine->meter.work < attempt->until) {
    if (room->stack.count == 0) {
      int node = pop_within_bound(room, &room->open);
      if (node == NONE && attempt->best.node != NONE)
        return pop_within_bound(room, &room->later) == NONE;
      node = node == NONE ? pop_within_bound(room, &room->later) : node;
      if (node == NONE)
        return true;
      PUSH(engine->arena, room->stack, (Expansion){.node = node});
    }
    int successor = successors_next(engine, &LAST(room->stack));
    room->stack.count -= LAST(room->stack).phase == PHASE_DONE;
    if (successor != NONE)
      take_up(attempt, successor);
  }
  room->starved = true;
  return false;
}

bool stretch_extend(const Incumbent *plan, StandIn from, Stretch *stretch) {
  const Op *first = engine_node(plan->engine, from.node)->op;
  Stretch longer = *stretch;
  while (first[longer.span].kind == OP_CHECK || first[longer.span].kind == OP_ACTION) {
    longer.span++;
    longer.end++;
  }
  if (first[longer.span].kind != OP_CALL || longer.end >= incumbent_size(plan) ||
      incumbent_node(plan, longer.end)->op != first + longer.span ||
      !incumbent_at(plan, longer.end)->is_whole)
    return false;
  *stretch = (Stretch){longer.span + 1, incumbent_at(plan, longer.end)->end};
  return true;
}

Shortcut shortcut_find(Shortcuts *room, Wish wish) {
  const Incumbent *plan = room->needs->plan;
  Engine *engine = plan->engine;
  Extent extent = engine_extent(engine);
  double bound = *room->bound;
  Attempt attempt = {room,
                     engine,
                     plan,
                     wish,
                     incumbent_at(plan, wish.from.position),
                     .until = engine->meter.work + wish.work,
                     .best.node = NONE};
  add_start(&attempt);
  if (attempt.call->is_whole) {
    lower_bound(&attempt, wish.cost);
    attempt.lead = incumbent_node(plan, wish.stretch.end)->cost - wish.cost;
  }
  bool is_proven = search(&attempt) && attempt.call->is_whole;
  Shortcut best = attempt.best;
  if (best.node != NONE)
    script_record(engine, best.node, engine->arena, &room->way);
  *room->bound = bound;
  successors_forget(engine);
  engine_rewind(engine, extent, wish.from.node);
  meter_charge(&engine->meter, TUNE_SHORTCUT_OVERHEAD);
  if (best.node != NONE)
    best.node = script_run(engine, wish.from.node, &room->way);
  best.is_proven = is_proven;
  return best;
}
