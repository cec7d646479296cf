#include "plan/tree/schedule.h"

enum { VISIT_COST = 64 };

// Whether each child has actions, and they start in the order of the list.
static bool is_listed_by_start(const Instance *instance) {
  const Resolved *nodes = instance->tree->verifier->nodes;
  for (int i = 0, time = 0; i < instance->children.count; i++) {
    const Resolved *child = &nodes[instance->children.items[i]];
    if (!has_actions(child) || child->start < time)
      return false;
    time = child->start;
  }
  return true;
}

// Pairs the instance without search. The outcome is unknown if the rule may leave it several ways.
static Outcome pair_if_forced(Instance *instance, PairingRule rule) {
  bool is_total = !instance->outline->method->partially_ordered;
  if (rule == PAIR_BY_POSITION ||
      (is_total && (rule == PAIR_AS_LISTED || is_listed_by_start(instance))))
    return instance_pair_by_position(instance) ? OUTCOME_FOUND : OUTCOME_NONE;
  if (outline_has_alike(instance->outline))
    return OUTCOME_UNKNOWN;
  if (rule == PAIR_FREELY)
    return instance_pair_by_name(instance) ? OUTCOME_FOUND : OUTCOME_NONE;
  return instance_pair_by_position(instance) ? OUTCOME_FOUND : OUTCOME_UNKNOWN;
}

void attempt_start(Attempt *attempt, Tree *tree, int node, int earliest, PairingRule rule,
                   Clock clock) {
  Instance *instance = &attempt->instance;
  const Resolved *nodes = tree->verifier->nodes;
  attempt->clock = clock;
  attempt->searching = attempt->placing = false;
  attempt->best = NEVER;
  attempt->enough = node == NONE                 ? NEVER - 1
                    : nodes[node].end > earliest ? nodes[node].end
                                                 : earliest;
  if (!instance_start(instance, tree, node))
    return;
  Outcome forced = pair_if_forced(instance, rule);
  if (forced == OUTCOME_FOUND) {
    attempt->placing = true;
    placement_start(&attempt->placement, instance, earliest);
  } else if (forced == OUTCOME_UNKNOWN) {
    attempt->searching = true;
    if (!attempt->matching)
      attempt->matching = NEW(tree->verifier->arena, Matching, 1);
    matching_start(attempt->matching, instance,
                   (MatchingRequest){clock, earliest, .as_listed = rule == PAIR_AS_LISTED});
  }
}

int attempt_run(Attempt *attempt) {
  for (;;) {
    if (attempt->placing) {
      int done = placement_run(&attempt->placement, &attempt->instance, attempt->clock);
      if (done == UNKNOWN)
        return UNKNOWN;
      attempt->placing = false;
      attempt->best = done < attempt->best ? done : attempt->best;
    }
    if (!attempt->searching || attempt->best <= attempt->enough)
      return attempt->best;
    Outcome outcome = matching_next(attempt->matching, attempt->best);
    if (outcome != OUTCOME_FOUND)
      return outcome == OUTCOME_UNKNOWN ? UNKNOWN : attempt->best;
    attempt->placing = true;
    placement_start(&attempt->placement, &attempt->instance, attempt->matching->interval.start);
  }
}

// A new question is left on top of those that wait.
static int known_finish(void *context, int node, int time) {
  Schedule *schedule = context;
  Verifier *verifier = schedule->tree->verifier;
  if (node != NONE) {
    const Resolved *task = &verifier->nodes[node];
    if (has_actions(task) && time > task->start)
      return NEVER;
    if (task->method == NONE)
      return task->end;
  }
  int question = interner_add_ints(verifier->arena, &schedule->questions, (int[]){node, time}, 2);
  if (question == schedule->answers.count) {
    PUSH(verifier->arena, schedule->answers, UNKNOWN);
    PUSH(verifier->arena, schedule->waiting, question);
  }
  return schedule->answers.items[question];
}

// Starts on the newest question. It takes the place of a frame that would only pass on its answer,
// which keeps the stack short on tail recursion.
static void enter(Schedule *schedule, bool replaces_top) {
  Arena *arena = schedule->tree->verifier->arena;
  if (!replaces_top) {
    if (schedule->depth == schedule->frames.count)
      PUSH(arena, schedule->frames, NEW(arena, Frame, 1));
    schedule->frames.items[schedule->depth++]->first_waiting = schedule->waiting.count - 1;
  }
  const int *question = interner_key(&schedule->questions, LAST(schedule->waiting));
  schedule->tree->budget -= VISIT_COST;
  attempt_start(&schedule->frames.items[schedule->depth - 1]->attempt, schedule->tree, question[0],
                question[1], schedule->rule, (Clock){known_finish, schedule});
}

static int finish(void *context, int node, int time) {
  Schedule *schedule = context;
  int done = known_finish(schedule, node, time);
  if (done == UNKNOWN)
    enter(schedule, false);
  while (schedule->depth > 0) {
    Frame *frame = schedule->frames.items[schedule->depth - 1];
    const Attempt *attempt = &frame->attempt;
    done = attempt_run(&frame->attempt);
    if (done == UNKNOWN) {
      enter(schedule,
            !attempt->searching && placement_is_at_tail(&attempt->placement, &attempt->instance));
      continue;
    }
    while (schedule->waiting.count > frame->first_waiting)
      schedule->answers.items[schedule->waiting.items[--schedule->waiting.count]] = done;
    schedule->depth--;
  }
  return done;
}

Clock schedule_clock(Schedule *schedule) {
  return (Clock){finish, schedule};
}
