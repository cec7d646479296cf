// A depth-first search that never tries two interchangeable calls, or two alike idle children, in
// one turn. Where that is not enough it starts again, and then remembers the states that failed,
// tests the precondition as variables are bound, and keeps a perfect matching of the rest.
#include "plan/tree/matching.h"

enum { PATIENCE_PER_CALL = 16, MOST_FAILURE_WORDS = 1 << 23 };

static Tree *tree_of(const Matching *matching) {
  return matching->frontier.instance->tree;
}

static bool is_pruning(const Matching *matching) {
  return matching->stage == STAGE_PRUNING;
}

static int clip_of(const Matching *matching) {
  return is_pruning(matching) ? matching->clips.items[matching->frontier.next_leader]
                              : matching->interval.start;
}

static void undo_move(Matching *matching) {
  const Move *move = &LAST(matching->turns).move;
  if (move->child != NONE && matching->candidates.has_graph)
    bipartite_release(&matching->candidates.graph, move->child);
  frontier_undo(&matching->frontier, move);
  matching->choosing = true;
}

static void restart(Matching *matching, Stage stage) {
  for (; matching->turns.count > 0; matching->turns.count--) {
    if (!matching->choosing)
      undo_move(matching);
    matching->choosing = false;
  }
  matching->stage = stage;
  matching->begun = false;
  candidates_clear(&matching->candidates);
}

static void start_round(Matching *matching, int time) {
  restart(matching, STAGE_PLAIN);
  Tree *tree = tree_of(matching);
  matching->interval.start = time;
  matching->retry = NEVER;
  matching->round = ++tree->rounds;
  matching->patience =
      tree->budget - (int64_t)PATIENCE_PER_CALL * (matching->frontier.nodes.count + 4);
}

void matching_start(Matching *matching, Instance *instance, MatchingRequest request) {
  frontier_start(&matching->frontier, instance, request.as_listed);
  matching->clock = request.clock;
  matching->tests_precondition = !request.skips_precondition;
  matching->latest = instance_latest(instance, request.earliest);
  matching->interval.bound = NEVER;
  matching->turns.count = 0;
  matching->choosing = false;
  start_round(matching, request.earliest);
}

static bool admits(Matching *matching) {
  Instance *instance = matching->frontier.instance;
  instance->tree->budget -= instance_test_cost(instance);
  return !matching->tests_precondition ||
         instance_admits(instance, matching->interval.start, &matching->retry);
}

// Whether the move, whose call is bound, may lead anywhere. If so, it is fixed in the graph.
static bool is_promising(Matching *matching, const Move *move) {
  Instance *instance = matching->frontier.instance;
  if (move->end >= matching->interval.bound ||
      (is_pruning(matching) && instance_narrows_precondition(instance, move->call) &&
       !admits(matching)))
    return false;
  if (!matching->candidates.has_graph)
    return true;
  instance->tree->budget -= instance->children.count;
  return bipartite_fix(&matching->candidates.graph, move->call, move->child);
}

// Pairs the call, which is bound, with the child if that is then done before `limit`, or else
// unbinds it.
static Outcome try_move(Matching *matching, Turn *turn, int call, int child, int limit) {
  Frontier *frontier = &matching->frontier;
  int end = matching->clock.finish(matching->clock.context, frontier->nodes.items[child],
                                   frontier->calls.items[call].ready);
  if (end != UNKNOWN && end < limit) {
    turn->move = (Move){call, child, .end = end};
    if (is_promising(matching, &turn->move)) {
      frontier_make(frontier, &turn->move);
      return OUTCOME_FOUND;
    }
  }
  instance_unbind(frontier->instance, call);
  return end == UNKNOWN ? OUTCOME_UNKNOWN : OUTCOME_NONE;
}

static int clipped_ready(const Matching *matching, int call) {
  int ready = matching->frontier.calls.items[call].ready;
  return ready > clip_of(matching) ? ready : clip_of(matching);
}

// The offered call of the cursor's class that is ready last, but before `below`, or NONE. It
// leaves those that are ready sooner to the other children, so no other need be tried unless it
// lets this child be done sooner.
static int tightest_fit(Matching *matching, const Turn *turn) {
  const Frontier *frontier = &matching->frontier;
  const Outline *outline = frontier->instance->outline;
  int best = NONE, best_ready = NONE;
  int end = outline->class_end[turn->cursor];
  for (int slot = turn->cursor; slot >= 0 && slot < end;
       slot = bitset_next(frontier->offered, end, slot + 1)) {
    tree_of(matching)->budget--;
    int ready = clipped_ready(matching, outline->call_in[slot]);
    if (ready < turn->below && ready > best_ready) {
      best = outline->call_in[slot];
      best_ready = ready;
      if (ready + 1 == turn->below || ready >= frontier->latest_ready)
        break;
    }
  }
  return best;
}

// Moves the cursor to the first offered call from `slot` on, among those that the leader may fit.
static void seek_class(Matching *matching, Turn *turn, int slot) {
  const Frontier *frontier = &matching->frontier;
  const int *group_start = frontier->instance->outline->group_start;
  const Child *leader = &frontier->children.items[frontier->next_leader];
  for (turn->cursor = NONE; turn->group != NONE; slot = NONE) {
    int end = group_start[turn->group + 1];
    turn->cursor =
        bitset_next(frontier->offered, end, slot == NONE ? group_start[turn->group] : slot);
    if (turn->cursor >= 0 && turn->cursor < end)
      break;
    turn->cursor = NONE;
    turn->group = turn->group == leader->groups.lifted ? NONE : leader->groups.lifted;
  }
  const Resolved *task = &tree_of(matching)->verifier->nodes[leader->node];
  turn->below = has_actions(task) ? task->start + 1 : NEVER;
  turn->move.end = NEVER;
}

static Outcome choose_call(Matching *matching, Turn *turn) {
  Frontier *frontier = &matching->frontier;
  Instance *instance = frontier->instance;
  int node = frontier->nodes.items[frontier->next_leader];
  while (turn->cursor != NONE) {
    int call = turn->below > clip_of(matching) ? tightest_fit(matching, turn) : NONE;
    if (call == NONE || !instance_bind(instance, call, node)) {
      seek_class(matching, turn, instance->outline->class_end[turn->cursor]);
      continue;
    }
    int ready = clipped_ready(matching, call);
    Outcome outcome = try_move(matching, turn, call, frontier->next_leader, turn->move.end);
    if (outcome != OUTCOME_UNKNOWN) // no call lets a child be done before its last action
      turn->below = turn->move.end == instance->tree->verifier->nodes[node].end ? 0 : ready;
    if (outcome != OUTCOME_NONE)
      return outcome;
  }
  return OUTCOME_NONE;
}

// Tries one idle child of each shape, and last leaves the call to the leaders.
static Outcome choose_child(Matching *matching, Turn *turn) {
  Frontier *frontier = &matching->frontier;
  Instance *instance = frontier->instance;
  const Child *children = frontier->children.items;
  int call = turn->call;
  int last = frontier->idle.items[instance->outline->group_of[call]].end;
  while (turn->cursor != NONE) {
    int child = bitset_next(frontier->idle_left, last, turn->cursor);
    if (child < 0 || child >= last) {
      turn->cursor = NONE;
      if (frontier->next_leader == frontier->leader_count)
        break;
      turn->move = (Move){call, .child = NONE};
      frontier_make(frontier, &turn->move);
      return OUTCOME_FOUND;
    }
    instance->tree->budget--;
    bool fits = instance_bind(instance, call, children[child].node);
    Outcome outcome = fits ? try_move(matching, turn, call, child, NEVER) : OUTCOME_NONE;
    turn->cursor = outcome == OUTCOME_UNKNOWN ? child : children[child].shape_end;
    if (outcome != OUTCOME_NONE)
      return outcome;
  }
  return OUTCOME_NONE;
}

static Ints state_key(Matching *matching) {
  Tree *tree = tree_of(matching);
  frontier_key(&matching->frontier, clip_of(matching), &matching->key);
  PUSH(tree->verifier->arena, matching->key, matching->round);
  tree->budget -= matching->frontier.nodes.count + 2 * matching->key.count;
  return matching->key;
}

static bool has_failed_before(Matching *matching) {
  if (!is_pruning(matching) || !matching->failed_at.items[matching->frontier.paired])
    return false;
  Ints key = state_key(matching);
  return interner_find_ints(&tree_of(matching)->failures, key.items, key.count) != NONE;
}

// A state is worth its key only if it took longer to refute. The key has no room for checks.
static void remember_failure(Matching *matching, const Turn *turn) {
  Tree *tree = tree_of(matching);
  if (!is_pruning(matching) || matching->frontier.instance->outline->has_checks ||
      turn->budget - tree->budget < matching->frontier.nodes.count)
    return;
  Interner *failures = &tree->failures;
  if (failures->storage.count > MOST_FAILURE_WORDS) {
    memset(failures->slots, 0, failures->slot_count * sizeof *failures->slots);
    failures->keys.count = failures->storage.count = 0;
  }
  Ints key = state_key(matching);
  interner_add_ints(tree->verifier->arena, failures, key.items, key.count);
  matching->failed_at.items[matching->frontier.paired] = true;
}

static void begin_turn(Matching *matching) {
  const Frontier *frontier = &matching->frontier;
  const Outline *outline = frontier->instance->outline;
  Tree *tree = tree_of(matching);
  Turn turn = {.call = NONE, .budget = tree->budget--};
  if (frontier->undecided_count == 0 && frontier->next_leader < frontier->leader_count) {
    Groups groups = frontier->children.items[frontier->next_leader].groups;
    turn.group = groups.ground != NONE ? groups.ground : groups.lifted;
    seek_class(matching, &turn, NONE);
  } else {
    const Word *open = frontier->undecided_count ? frontier->undecided : frontier->offered;
    turn.call = outline->call_in[bitset_next(open, frontier->nodes.count, 0)];
    turn.cursor = frontier->idle.items[outline->group_of[turn.call]].first;
  }
  PUSH(tree->verifier->arena, matching->turns, turn);
  matching->choosing = true;
}

static Outcome prepare_pruning(Matching *matching) {
  Frontier *frontier = &matching->frontier;
  Candidates *candidates = &matching->candidates;
  Tree *tree = tree_of(matching);
  Outcome outcome =
      candidates_measure(candidates, tree, frontier->nodes, matching->clock, matching->interval);
  if (outcome != OUTCOME_FOUND)
    return outcome;
  if (!admits(matching) ||
      !candidates_connect(candidates, frontier->instance, frontier->nodes, matching->interval,
                          matching->tests_precondition ? &matching->retry : NULL))
    return OUTCOME_NONE;
  int count = frontier->nodes.count;
  RESERVE(tree->verifier->arena, matching->clips, count + 1);
  RESERVE(tree->verifier->arena, matching->failed_at, count + 1);
  for (int child = count, clip = NEVER; child >= 0; child--) {
    if (child < count && candidates->windows.items[child].slack < clip)
      clip = candidates->windows.items[child].slack;
    matching->clips.items[child] = clip;
    matching->failed_at.items[child] = false;
  }
  matching->stage = STAGE_PRUNING;
  return OUTCOME_FOUND;
}

// Takes one step of the round's search. OUTCOME_FOUND here means only that it goes on.
static Outcome advance(Matching *matching, bool *paired) {
  Frontier *frontier = &matching->frontier;
  if (matching->stage == STAGE_MEASURING)
    return prepare_pruning(matching);
  if (!matching->begun) {
    frontier_reset(frontier, matching->interval.start);
    matching->begun = true;
    begin_turn(matching);
  }
  if (!matching->choosing)
    undo_move(matching);
  Turn *turn = &LAST(matching->turns);
  Outcome outcome = turn->call == NONE ? choose_call(matching, turn) : choose_child(matching, turn);
  if (outcome == OUTCOME_UNKNOWN)
    return outcome;
  matching->choosing = false;
  if (outcome == OUTCOME_NONE) {
    remember_failure(matching, turn);
    return --matching->turns.count > 0 ? OUTCOME_FOUND : OUTCOME_NONE;
  }
  if (frontier->paired == frontier->nodes.count)
    *paired = admits(matching);
  else if (!has_failed_before(matching))
    begin_turn(matching);
  return OUTCOME_FOUND;
}

Outcome matching_next(Matching *matching, int bound) {
  const Tree *tree = tree_of(matching);
  if (bound < matching->interval.bound) {
    matching->interval.bound = bound;
    restart(matching, matching->stage == STAGE_PLAIN ? STAGE_PLAIN : STAGE_MEASURING);
  }
  for (bool paired = false; !paired;) {
    if (tree->budget <= 0 || matching->interval.start >= bound)
      return OUTCOME_NONE;
    if (matching->stage == STAGE_PLAIN && tree->budget < matching->patience)
      restart(matching, STAGE_MEASURING);
    Outcome outcome = advance(matching, &paired);
    if (outcome == OUTCOME_NONE && matching->retry <= matching->latest)
      start_round(matching, matching->retry);
    else if (outcome != OUTCOME_FOUND)
      return outcome;
  }
  return OUTCOME_FOUND;
}
