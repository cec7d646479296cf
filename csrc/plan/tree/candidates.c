#include "plan/tree/candidates.h"

enum { MOST_IN_GRAPH = 4096 }; // calls; the graph takes quadratic time

void candidates_clear(Candidates *candidates) {
  candidates->windows.count = candidates->probed = 0;
  candidates->has_graph = false;
}

// The last time from `low` to `high` at which the node may start and be done by `limit`, or
// UNKNOWN. It can at `low`, and starting later never ends it sooner.
static int last_start(Clock clock, int node, int low, int high, int limit) {
  for (int time = high; low < high; time = high - (high - low) / 2) {
    int end = clock.finish(clock.context, node, time);
    if (end == UNKNOWN)
      return UNKNOWN;
    if (end <= limit)
      low = time;
    else
      high = time - 1;
  }
  return low;
}

Outcome candidates_measure(Candidates *candidates, Tree *tree, Ints children, Clock clock,
                           Interval interval) {
  const Verifier *verifier = tree->verifier;
  if (!tree->may_wait) // then a child may fail for starting too early
    clock = clock_of_actions(tree);
  while (candidates->windows.count < children.count) {
    int end =
        clock.finish(clock.context, children.items[candidates->windows.count], interval.start);
    if (end == UNKNOWN || end >= interval.bound)
      return end == UNKNOWN ? OUTCOME_UNKNOWN : OUTCOME_NONE;
    PUSH(verifier->arena, candidates->windows, (Window){.end = end});
  }
  for (; candidates->probed < children.count; candidates->probed++) {
    Window *window = &candidates->windows.items[candidates->probed];
    int node = children.items[candidates->probed];
    const Resolved *child = &verifier->nodes[node];
    int last = has_actions(child) ? child->start : verifier->plan->actions.count;
    window->slack = last_start(clock, node, interval.start, last < window->end ? last : window->end,
                               window->end);
    if (window->slack == UNKNOWN)
      return OUTCOME_UNKNOWN;
    window->deadline = last_start(clock, node, window->slack, last, interval.bound - 1);
    if (window->deadline == UNKNOWN)
      return OUTCOME_UNKNOWN;
  }
  return OUTCOME_FOUND;
}

static int larger(int left, int right) {
  return left > right ? left : right;
}

// A sweep goes through the calls in their order or against it. Backwards it negates all times, and
// a child's end and deadline change roles, so that one function serves both ways.
typedef struct {
  Candidates *candidates;
  int count;
  bool forward;
  bool dropped; // an edge
} Sweep;

// Drops the call's edges to children that cannot start at `ready`, and returns the earliest time
// at which one of the others is done.
static int narrow_call(Sweep *sweep, int call, int ready) {
  Word *edges = bipartite_edges(&sweep->candidates->graph, call);
  int done = NEVER;
  for (int child = bitset_next(edges, sweep->count, 0); child >= 0;
       child = bitset_next(edges, sweep->count, child + 1)) {
    const Window *window = &sweep->candidates->windows.items[child];
    int deadline = sweep->forward ? window->deadline : -window->end;
    int end = larger(ready, sweep->forward ? window->end : -window->deadline);
    if (deadline < ready) {
      bitset_remove(edges, child);
      sweep->dropped = true;
    } else if (end < done) {
      done = end;
    }
  }
  return done;
}

// Returns whether it dropped an edge.
static bool sweep_calls(Candidates *candidates, Instance *instance, bool forward, int first_time) {
  Sweep sweep = {candidates, instance->children.count, forward, false};
  const Ints *earlier = forward ? instance->outline->predecessors : instance->outline->successors;
  int *done = candidates->limits.items;
  for (int i = 0; i < sweep.count; i++) {
    int call = forward ? i : sweep.count - 1 - i;
    int ready = first_time;
    EACH (const int, other, earlier[call])
      ready = larger(ready, done[*other]);
    done[call] = narrow_call(&sweep, call, ready);
  }
  instance->tree->budget -= (int64_t)sweep.count * sweep.count;
  return sweep.dropped;
}

bool candidates_connect(Candidates *candidates, Instance *instance, Ints children,
                        Interval interval, int *retry) {
  Tree *tree = instance->tree;
  int count = children.count;
  candidates->has_graph = count <= MOST_IN_GRAPH;
  if (!candidates->has_graph)
    return true;
  bipartite_reset(tree->verifier->arena, &candidates->graph, count);
  RESERVE(tree->verifier->arena, candidates->limits, count);
  for (int call = 0; call < count && tree->budget > 0; call++)
    for (int child = 0; child < count; child++) {
      if (!instance_bind(instance, call, children.items[child]))
        continue;
      bool tested = retry && instance_narrows_precondition(instance, call);
      tree->budget -= tested ? instance_test_cost(instance) : 1;
      if (!tested || instance_admits(instance, interval.start, retry))
        bitset_add(bipartite_edges(&candidates->graph, call), child);
      instance_unbind(instance, call);
    }
  for (bool dropped = true; dropped && tree->budget > 0;) {
    dropped = sweep_calls(candidates, instance, true, interval.start);
    dropped |= sweep_calls(candidates, instance, false, 1 - interval.bound);
  }
  return bipartite_match(&candidates->graph);
}
