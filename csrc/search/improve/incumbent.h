// The best plan so far, as a row of positions: one before each decomposition, check and action, and
// one at the goal. It knows where each task ends, and where the same tasks come again.
#ifndef SYSTOLE_SEARCH_IMPROVE_INCUMBENT_H
#define SYSTOLE_SEARCH_IMPROVE_INCUMBENT_H

#include "search/improve/script.h"

typedef struct {
  Hash tasks; // stands for all that remain
  int node;   // it has turned to the stack of its step
  int after;  // the node right after its step
  int end;    // of a call: the position after its last step
  int twin;   // of a call: the next one within it that has the same remaining tasks, or NONE
  bool is_call;
  bool is_whole; // of a call: no other stack takes a step before its end
} Position;

typedef struct {
  Engine *engine;
  Script script; // a step for each position but the last
  VEC(Position) positions;
  HashMap calls; // the last position with these tasks and this state
  HashMap twins; // the same for tasks alone
  Ints open;     // room for the calls that have not ended
} Incumbent;

// Takes the way to a goal, which must pass no table, for the plan.
void incumbent_set(Incumbent *plan, int goal);

static inline int incumbent_size(const Incumbent *plan) {
  return plan->script.steps.count;
}

static inline const Position *incumbent_at(const Incumbent *plan, int position) {
  return &plan->positions.items[position];
}

static inline const Node *incumbent_node(const Incumbent *plan, int position) {
  return engine_node(plan->engine, incumbent_at(plan, position)->node);
}

static inline const Node *incumbent_goal(const Incumbent *plan) {
  return incumbent_node(plan, incumbent_size(plan));
}

// Stands for a node's remaining tasks. It is the sum for its stacks, whatever orders those.
Hash incumbent_tasks_of(Engine *engine, const Node *node);

// The last call of the plan that has these tasks and the node's state, or NONE.
int incumbent_find(const Incumbent *plan, Hash tasks, const Node *node);

// How much less a node has cost than the plan has at a position. An action also counts for a
// trifle, so that of two plans with one cost the shorter wins.
double incumbent_lead(const Incumbent *plan, const Node *node, int position);

// Whether one such lead is greater than another, by more than a rounding error.
bool incumbent_is_ahead(const Incumbent *plan, double lead, double other);

#endif
