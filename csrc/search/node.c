#include "search/node.h"

#include "search/expand/fingerprint.h"
#include "search/expand/network.h"
#include "search/expand/path.h"
#include "search/expand/stacks.h"
#include "search/expand/view.h"
#include "search/heuristic/heuristic.h"
#include "search/strategy/lane.h"

static const Node *inner(const SearchNode *node) {
  return engine_node(node->engine, node->index);
}

// Unlike `engine_visit`, this never polls.
static const State *state_of(const SearchNode *node) {
  Engine *engine = node->engine;
  engine->meter.work += history_travel(&engine->history, inner(node)->snapshot);
  return &engine->state;
}

bool search_node_holds(const SearchNode *node, int predicate, const int *objects) {
  return state_holds(state_of(node), predicate, objects);
}

const int *search_node_next_fact(const SearchNode *node, int predicate, int *cursor) {
  const State *state = state_of(node);
  const Bucket *bucket = &state->relations[predicate].all;
  int position = bucket_next(bucket, *cursor);
  if (position == NONE)
    return NULL;
  *cursor = position + 1;
  return state->facts.items[bucket->facts.items[position]].args;
}

Hash search_node_key(const SearchNode *node) {
  return fingerprint_node(node->engine, inner(node));
}

bool search_node_is_goal(const SearchNode *node) {
  return engine_is_goal(inner(node));
}

bool search_node_has_choice(const SearchNode *node) {
  return stacks_offer_choice(node->engine, inner(node));
}

bool search_node_last_step(const SearchNode *node, SearchNode *after) {
  Engine *engine = node->engine;
  for (const Node *to = inner(node); to->previous != NONE;) {
    const Node *from = engine_node(engine, to->answer != NONE ? to->answer : to->previous);
    if (from->op->kind != OP_CHECK && path_takes_step(engine, from, to)) {
      *after = view_of(engine, to);
      after->step = from->op->kind == OP_ACTION ? from->op->step : NULL;
      return true;
    }
    to = from;
  }
  return false;
}

TaskNetwork search_node_tasks(const SearchNode *node, Arena *arena, const Origin *origins) {
  return network_describe(node->engine, arena, origins, inner(node));
}

HeuristicInfo search_heuristic(int index) {
  if (index < 0 || index >= heuristic_count)
    return (HeuristicInfo){0};
  const Heuristic *heuristic = &heuristics[index];
  return (HeuristicInfo){heuristic->name, heuristic->description, heuristic->admissible};
}

typedef struct {
  const Node *node;
  int heuristic;
  double value;
} Question;

static void estimate(Lane *lane, void *context) {
  Question *question = context;
  question->value = heuristic_value(&lane->engine, question->heuristic, question->node);
}

SearchOutcome search_node_estimate(const SearchNode *node, int heuristic, double *value) {
  Question question = {inner(node), heuristic, INFINITY};
  SearchOutcome outcome = lane_try(lane_of(node->engine), estimate, &question);
  *value = question.value;
  return outcome;
}

SearchOutcome search_node_plan(const SearchNode *node, Plan *plan) {
  return lane_make_plan(lane_of(node->engine), node->index, plan);
}
