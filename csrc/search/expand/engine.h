// All that one line of search works on. Engines share nothing that changes, so each may have a
// thread of its own.
#ifndef SYSTOLE_SEARCH_EXPAND_ENGINE_H
#define SYSTOLE_SEARCH_EXPAND_ENGINE_H

#include <math.h>
#include <string.h>

#include "search/expand/graph.h"
#include "search/expand/join.h"
#include "search/expand/plan_trie.h"
#include "search/hooks.h"

// What the layers above expansion keep with an engine.
typedef struct Grounding Grounding;
typedef struct Lookahead Lookahead;
typedef struct Reservations Reservations;
typedef struct Script Script;

// What is asked of a search.
typedef struct {
  const Model *model;
  const Model *ordered; // NULL, or a totally ordered model of the same problem
  SearchOptions options;
  SearchHooks hooks;
  PlanTrie avoided;        // plans to pass over
  double bound;            // a plan must cost less
  const Script *incumbent; // NULL, or a plan that costs just the bound
  const Model *incumbent_model;
} Request;

// Sums of fractions carry rounding errors, which must not pass for improvements.
static inline bool is_cheaper(double cost, double other) {
  return cost < other &&
         (cost + cost * 1e-12 < other || (cost == rint(cost) && other == rint(other)));
}

typedef enum { ORDER_WRITTEN, ORDER_CHEAPEST, ORDER_RANDOM } MethodOrder;

// How a strategy has successors made.
typedef struct {
  bool guards_only; // cut cycles only where a pass put a guard, and obey the depth limit
  MethodOrder order;
  bool optimal;   // table nothing, and take a node up again if it comes at a lower cost
  bool all_plans; // bind each argument of an action, even one that makes no difference
  bool unwatched; // by the `observe` hook
  bool guesses;   // reservations may lose plans
  bool landmarks; // lookahead watches these too
} Policy;

typedef struct Engine {
  Meter meter; // first, so that its `poll` can find the engine
  const Request *request;
  const Model *model; // one of the request's two
  const char *name;   // of its lane
  Policy policy;
  Arena *arena;
  Domains domains;
  Program program;
  State state;
  History history;
  Joiner joiner;
  Lookahead *lookahead;       // NULL if it is off
  Reservations *reservations; // likewise
  Grounding *grounding;       // NULL until a heuristic needs it
  void **heuristics;          // the data of each, from its first use on
  Interner priced;            // (function, arguments) that have a value
  VEC(double) prices;
  Graph graph;
  int *key; // room to spell out a node for hashing
  Value call_args[MAX_ARITY];
  Ints added, deleted;
  Path path; // room for one
  Random random;
  Random order_seed; // fixes a random order of methods for each task
  SearchCounters counters;
  bool cut_off; // a node was dropped that might have led to a plan
  int solution; // the root's return, or NONE
} Engine;

// The caller has set the fields up to `arena`.
void engine_init(Engine *engine);

// Adds a node at the start of the initial network.
int engine_add_root(Engine *engine);

Extent engine_extent(const Engine *engine);

// Forgets what was built since `extent`, as far as no table needs it. The state goes to `node`'s.
void engine_rewind(Engine *engine, Extent extent, int node);

// Pointers into the graph last until it next grows.
static inline Node *engine_node(const Engine *engine, int node) {
  return &engine->graph.nodes.items[node];
}

static inline Frame *engine_frame(const Engine *engine, const Node *node) {
  return &engine->graph.frames.items[node->frame];
}

static inline Value *engine_bindings(const Engine *engine, const Node *node) {
  return engine->graph.ints.items + node->bindings;
}

// Whether no task remains, and the goal has been checked.
static inline bool engine_is_goal(const Node *node) {
  return node->op->kind == OP_RETURN && node->frame == ROOT_FRAME;
}

// NULL if the node has a single stack.
static inline StackSet *engine_stacks(const Engine *engine, const Node *node) {
  return node->stacks == NONE ? NULL : &engine->graph.stack_sets.items[node->stacks];
}

static inline Stack *engine_stack(const Engine *engine, const StackSet *set, int place) {
  return &engine->graph.stacks.items[set->first + place];
}

// The least that the remaining tasks take. Inside a table, the cost is that of those within it.
static inline Estimate engine_rest(const Engine *engine, const Node *node) {
  Estimate rest = estimate_sum(engine_frame(engine, node)->rest, node->op->rest);
  return node->stacks == NONE ? rest : estimate_sum(rest, engine_stacks(engine, node)->rest);
}

// The cost so far; inside a table, that since the table began.
static inline double engine_spent(const Engine *engine, const Node *node) {
  const StackSet *set = engine_stacks(engine, node);
  int frame = set ? engine_stack(engine, set, 0)->frame : node->frame;
  return node->cost - engine->graph.frames.items[frame].start;
}

// A copy of a node, from which to make a successor.
static inline Node engine_child(const Engine *engine, int parent) {
  Node node = *engine_node(engine, parent);
  node.previous = parent;
  node.answer = NONE;
  node.may_switch = false;
  return node;
}

// Gives the joiner the node's bindings.
static inline void engine_load_bindings(Engine *engine, const Node *node) {
  memcpy(engine->joiner.bindings, engine_bindings(engine, node),
         (size_t)node->op->routine->slot_count * sizeof(Value));
}

static inline int64_t engine_failures(const Engine *engine) {
  return engine->counters.dead_ends + engine->counters.duplicates + engine->counters.pruned;
}

// Brings the state to that of a node.
static inline void engine_visit(Engine *engine, const Node *node) {
  if (engine->history.current != node->snapshot)
    meter_charge(&engine->meter, history_travel(&engine->history, node->snapshot));
}

// Whether no plan through the node can cost less than the bound.
static inline bool engine_exceeds_bound(const Engine *engine, const Node *node) {
  double bound = engine->request->bound;
  return bound < INFINITY &&
         !is_cheaper(engine_spent(engine, node) + engine_rest(engine, node).cost, bound);
}

#endif
