// Most plans run their tasks one after the other, in the order in which they list them, and one
// pass over the tree confirms that. Any other is scheduled under ever freer rules of pairing.
#include "plan/verify_tree.h"

#include "plan/print.h"
#include "plan/tree/fault.h"

enum {
  FULL_BUDGET = 200000000,
  SHORTCUT_BUDGET = 20000000, // for a walk whose failure settles no verdict
  BUDGET_PER_NODE = 1000,
  MOST_IDS_SHOWN = 20,
};

static void set_budget(Tree *tree, int budget) {
  tree->budget = budget + (int64_t)BUDGET_PER_NODE * tree->verifier->preorder.count;
}

static void find_spans(Verifier *verifier) {
  const Plan *plan = verifier->plan;
  for (int i = verifier->preorder.count - 1; i >= 0; i--) {
    const PlanNode *node = &plan->nodes.items[verifier->preorder.items[i]];
    Resolved *parent = &verifier->nodes[verifier->preorder.items[i]];
    for (int j = 0; j < node->child_count; j++) {
      const Resolved *child = &verifier->nodes[plan_child(plan, node, j)];
      if (has_actions(child) && (!has_actions(parent) || child->start < parent->start))
        parent->start = child->start;
      if (child->end > parent->end)
        parent->end = child->end;
    }
  }
}

// Moves each list of children from the order of the method's text to that of its calls.
static void follow_calls(Tree *tree) {
  Verifier *verifier = tree->verifier;
  const Plan *written = verifier->plan;
  Plan *sorted = NEW(verifier->arena, Plan, 1);
  *sorted = plan_view(verifier->arena, written);
  for (int node = NONE; node < written->nodes.count; node++) {
    if (node != NONE && written->nodes.items[node].method == NONE)
      continue;
    const Outline *outline = tree_outline(tree, node);
    Ints from = plan_children(written, node);
    int *to = node == NONE ? sorted->roots.items : sorted->children.items;
    int first = node == NONE ? 0 : written->nodes.items[node].first_child;
    for (int i = 0; from.count == outline->calls.count && i < from.count; i++)
      to[first + outline->written[i]] = from.items[i];
  }
  verifier->plan = sorted;
  verifier->preorder = plan_preorder(verifier->arena, sorted);
}

// Notes the instance's pairing, and values with which its precondition holds at this time.
static void record_derivation(const Instance *instance, int time) {
  Verifier *verifier = instance->tree->verifier;
  const Method *method = instance->outline->method;
  Derivation derivation = {method, NEW(verifier->arena, int, instance->scope.count),
                           arena_copy(verifier->arena, instance->subtasks,
                                      (size_t)instance->children.count, sizeof(int)),
                           instance->outline->written, time};
  world_seek(verifier->solver.world, time);
  solver_choose(&verifier->solver, instance->scope, method->precondition, derivation.values);
  int index = instance->node == NONE ? verifier->plan->nodes.count : instance->node;
  verifier->result->derivations[index] = derivation;
}

static int finish_at_once(void *context, int node, int time) {
  (void)context, (void)node;
  return time;
}

// Whether the task fits its children as they are listed, with its precondition at this very time.
static bool fits_at(Tree *tree, Instance *instance, Matching *matching, int node, int time) {
  if (!instance_start(instance, tree, node) || instance->outline->has_checks)
    return false;
  int retry = NEVER;
  if (instance_pair_by_position(instance) && instance_admits(instance, time, &retry))
    return true;
  if (!instance->outline->method->partially_ordered || instance->children.count == 0 ||
      plan_has_method_args(tree->verifier->plan))
    return false;
  instance_start(instance, tree, node);
  matching_start(matching, instance,
                 (MatchingRequest){{.finish = finish_at_once}, time, .as_listed = true});
  return matching_next(matching, NEVER) == OUTCOME_FOUND;
}

static bool runs_as_listed(Tree *tree) {
  const Verifier *verifier = tree->verifier;
  if (!plan_is_sequential(verifier->plan, verifier->preorder))
    return false;
  set_budget(tree, SHORTCUT_BUDGET);
  Instance instance = {0};
  Matching matching = {0};
  for (int i = NONE, time = 0; i < verifier->preorder.count; i++) {
    int node = i == NONE ? NONE : verifier->preorder.items[i];
    if (node != NONE && verifier->nodes[node].method == NONE)
      time++;
    else if (!fits_at(tree, &instance, &matching, node, time))
      return false;
    else if (verifier->result->derivations)
      record_derivation(&instance, time);
  }
  return true;
}

static void warn_of_order(const Instance *instance) {
  Verifier *verifier = instance->tree->verifier;
  Text *why = verifier_reject_method(verifier, instance->node);
  verifier->result->verdict = VERDICT_VALID;
  verifier->result->misordered = true;
  text_add(why, "orders its subtasks otherwise than the plan lists them, which the IPC's "
                "verifier refuses");
  int count = instance->children.count;
  for (int i = 0; count <= MOST_IDS_SHOWN && i < count; i++)
    text_format(why, "%s %d", i ? "" : "; list them as",
                verifier->plan->ids.items[instance->subtasks[i]]);
}

// Repeats the attempt on a task, up to a pairing by which it is done at the known time.
static bool repeat(Attempt *attempt, Schedule *schedule, PairingRule rule, int node, int time) {
  Clock clock = schedule_clock(schedule);
  int done = node == NONE ? NEVER - 1 : clock.finish(clock.context, node, time);
  attempt_start(attempt, schedule->tree, node, time, rule, clock);
  attempt->enough = done;
  return attempt_run(attempt) <= done;
}

// Leaves one value for each variable that checks share, and returns the time of the precondition.
static int settle_placement(Attempt *attempt, int earliest) {
  Instance *instance = &attempt->instance;
  if (instance->outline->has_checks) {
    int done;
    Scope best = placement_best_row(&attempt->placement, instance, &done);
    memcpy(instance->scope.values, best.values, (size_t)best.count * sizeof *best.values);
    placement_start(&attempt->placement, instance, earliest);
    placement_run(&attempt->placement, instance, attempt->clock);
  }
  for (int retry = NEVER; !instance_admits(instance, earliest, &retry); retry = NEVER)
    earliest = retry;
  return earliest;
}

// Goes down a schedule that succeeded, to record the derivations if they are wanted, and to find
// the task that makes the plan `misordered`. Returns false if the budget did not last.
static bool retrace(Schedule *schedule, bool misordered) {
  Verifier *verifier = schedule->tree->verifier;
  Verification *result = verifier->result;
  Attempt attempt = {0};
  Ints pending = {0}; // pairs of a node and its earliest time
  ints_append(verifier->arena, &pending, (int[]){NONE, 0}, 2);
  while (pending.count > 0 && (result->derivations || misordered != result->misordered)) {
    pending.count -= 2;
    int node = pending.items[pending.count], time = pending.items[pending.count + 1];
    bool suspect = misordered && !result->misordered;
    if (!suspect || !repeat(&attempt, schedule, PAIR_AS_LISTED, node, time)) {
      if (!repeat(&attempt, schedule, schedule->rule, node, time))
        return false;
      if (suspect)
        warn_of_order(&attempt.instance);
    }
    time = settle_placement(&attempt, time);
    if (result->derivations)
      record_derivation(&attempt.instance, time);
    for (int call = attempt.instance.children.count - 1; call >= 0; call--) {
      int child = attempt.instance.subtasks[call];
      if (verifier->nodes[child].method != NONE)
        ints_append(verifier->arena, &pending,
                    (int[]){child, placement_ready(&attempt.placement, call)}, 2);
    }
  }
  return true;
}

static bool give_up(Verifier *verifier) {
  text_add(verifier_reject(verifier, NONE),
           "there are too many ways to pair alike subtasks with the calls of their methods");
  verifier->result->verdict = VERDICT_UNDECIDED;
  return false;
}

static bool schedule_tree(Tree *tree) {
  Verifier *verifier = tree->verifier;
  tree->may_wait = model_is_partially_ordered(verifier->model);
  if (tree->may_wait)
    world_keep_history(verifier->solver.world);
  PairingRule freest = plan_has_method_args(verifier->plan) ? PAIR_BY_POSITION : PAIR_FREELY;
  bool refuted = false; // under the rule before
  for (PairingRule rule = PAIR_BY_POSITION;; rule++) {
    if (rule == PAIR_AS_LISTED && !tree->may_wait) // in a total order it allows nothing more
      continue;
    Schedule schedule = {tree, .rule = rule};
    Clock clock = schedule_clock(&schedule);
    set_budget(tree, rule == freest ? FULL_BUDGET : SHORTCUT_BUDGET);
    bool valid = clock.finish(clock.context, NONE, 0) != NEVER;
    bool misordered = rule == PAIR_FREELY && refuted;
    refuted = rule == PAIR_BY_POSITION || tree->budget > 0;
    set_budget(tree, FULL_BUDGET);
    if (valid)
      return retrace(&schedule, misordered) || !verifier->result->derivations || give_up(verifier);
    if (rule == freest && !refuted)
      return give_up(verifier);
    if (rule == freest) {
      reject_tree(&schedule);
      return false;
    }
  }
}

bool verify_tree(Verifier *verifier, bool derive) {
  if (verifier->plan->flat) {
    text_add(verifier_reject(verifier, NONE),
             "the plan has no root line and no tasks, but the problem has a hierarchy");
    return false;
  }
  Tree tree = {verifier,
               .outlines = NEW(verifier->arena, Outline, verifier->model->methods.count + 1)};
  if (derive)
    verifier->result->derivations =
        NEW(verifier->arena, Derivation, verifier->plan->nodes.count + 1);
  if (plan_has_method_args(verifier->plan))
    follow_calls(&tree);
  find_spans(verifier);
  return runs_as_listed(&tree) || schedule_tree(&tree);
}
