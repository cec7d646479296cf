#include "search/prune/successors.h"

#include <math.h>

#include "search/prune/duplicates.h"
#include "search/prune/lookahead.h"
#include "search/prune/reservations.h"
#include "search/prune/tabling.h"

int successors_start(Engine *engine) {
  const SearchOptions *options = &engine->request->options;
  const Policy *policy = &engine->policy;
  if (!policy->guards_only && options->lookahead)
    engine->lookahead = lookahead_new(engine, policy->landmarks && options->landmarks);
  if (!policy->guards_only && options->reservations)
    engine->reservations = reservations_new(engine, policy->guesses && options->guesses);
  int root = engine_add_root(engine);
  engine_node(engine, root)->pending = ALL_TARGETS;
  return root;
}

void successors_forget(Engine *engine) {
  duplicates_forget(engine);
  tabling_forget(engine);
}

static void observe(Engine *engine, SearchEvent event, const Node *node, const Value *bindings) {
  const SearchHooks *hooks = &engine->request->hooks;
  if (hooks->observe) {
    SearchNode view = engine_view(engine, node, bindings);
    hooks->observe(hooks->context, event, &view);
  }
}

// Whether the call is cut off in a way that may lose plans.
static bool is_cut(Engine *engine, const Node *node) {
  const SearchHooks *hooks = &engine->request->hooks;
  const Value *bindings = engine_bindings(engine, node);
  if (engine->policy.guards_only && node->depth >= engine->request->options.depth_limit)
    return true;
  if (hooks->prune) {
    SearchNode view = engine_view(engine, node, bindings);
    if (hooks->prune(hooks->context, &view))
      return true;
  }
  if (node->op->step->guard != GUARD_ONCE)
    return false;
  Hash call = fingerprint_call(engine, fingerprint_state(engine, node), node->op, bindings, false);
  return !tabling_is_first(engine, hash_ints(call, &node->op->id, 1));
}

static void order_methods(Engine *engine, Expansion *expansion) {
  const SearchHooks *hooks = &engine->request->hooks;
  if (!hooks->order && engine->policy.order != ORDER_RANDOM)
    return;
  int *methods = moves_own_order(engine, expansion);
  int count = expansion->end;
  const Node *node = engine_node(engine, expansion->node);
  Random random = random_scramble(engine->order_seed + (Random)node->op->callee);
  if (engine->policy.order == ORDER_RANDOM)
    random_shuffle(&random, methods, count);
  if (hooks->order) {
    SearchNode view = engine_view(engine, node, engine_bindings(engine, node));
    expansion->end = hooks->order(hooks->context, &view, methods, count);
    engine->cut_off |= expansion->end < count;
  }
}

static void begin_in_place(Engine *engine, Expansion *expansion, const Call *call) {
  int number = call_frame(engine, expansion->node, call);
  if (!call->is_tail) {
    const Node *node = engine_node(engine, expansion->node);
    Frame *frame = &engine->graph.frames.items[number];
    frame->reach = engine->lookahead ? lookahead_after_call(engine, node) : NO_TARGETS;
    frame->reserved = engine->reservations ? reservations_during_call(engine, node) : NONE;
  }
  moves_begin_methods(engine, expansion, number);
}

static void begin_call(Engine *engine, Expansion *expansion) {
  const Node *node = engine_node(engine, expansion->node);
  if (is_cut(engine, node)) {
    engine->cut_off = true;
    return;
  }
  const Op *op = node->op;
  const Value *bindings = engine_bindings(engine, node);
  const Procedure *procedure = &engine->program.procedures[op->callee];
  Call call = call_describe(engine, op, engine_frame(engine, node), bindings);
  bool guards_only = engine->policy.guards_only;
  // Tail calls leave the stack as it is, so being seen ends their cycles. But a guard may be the
  // only one on a cycle whose other calls do grow the stack.
  bool may_table =
      guards_only ? !call.is_tail || procedure->grows_stack : !call.is_tail && procedure->recursive;
  bool guarded = !guards_only || op->step->guard == GUARD_TABLE;
  bool tabled = false;
  if (guarded && (may_table || guards_only || !engine_skips_checks(engine, node))) {
    Hash key =
        fingerprint_call(engine, fingerprint_state(engine, node), op, bindings, call.returns);
    if (!duplicates_admit(engine, node, hash_xor(key, call.below)))
      return;
    tabled = may_table && tabling_begin_call(engine, expansion, key, &call);
  }
  if (!tabled)
    begin_in_place(engine, expansion, &call);
  if (expansion->phase == PHASE_METHODS)
    order_methods(engine, expansion);
}

// Only a step that may branch is worth the look-up.
static bool repeats_a_match(Engine *engine, const Node *node) {
  if (engine->policy.guards_only)
    return false;
  Hash rest =
      fingerprint_rest(engine, node->op, engine_frame(engine, node), engine_bindings(engine, node));
  return !duplicates_admit(engine, node, hash_xor(rest, fingerprint_state(engine, node)));
}

static void begin(Engine *engine, Expansion *expansion) {
  const Node *node = engine_node(engine, expansion->node);
  expansion->phase = PHASE_DONE;
  if (node->op->kind == OP_CALL) {
    begin_call(engine, expansion);
  } else if (node->op->kind == OP_RETURN && engine_frame(engine, node)->table != NONE) {
    tabling_begin_answer(engine, expansion);
  } else if (node->op->kind == OP_RETURN && node->frame == ROOT_FRAME) {
    if (!plan_trie_ends_at(&engine->request->avoided, node->prefix))
      engine->solution = expansion->node;
  } else {
    moves_begin(engine, expansion);
    if (expansion->may_bind && repeats_a_match(engine, node))
      expansion->phase = PHASE_DONE;
  }
}

static bool exceeds_bound(const Engine *engine, const Node *node) {
  const Frame *frame = engine_frame(engine, node);
  double bound = engine->request->bound;
  return bound < INFINITY &&
         !is_cheaper(node->cost - frame->start + node->op->rest.cost + frame->rest.cost, bound);
}

static bool misses_targets(Engine *engine, Move *move) {
  bool misses =
      engine->lookahead && !lookahead_admits(engine, &move->node, engine->joiner.bindings);
  engine->counters.pruned += misses;
  return misses;
}

static bool breaks_reservations(Engine *engine, const Move *move) {
  bool breaks = move->rebinds && engine->reservations &&
                !reservations_admit(engine, &move->node, engine->joiner.bindings);
  engine->counters.pruned += breaks;
  return breaks;
}

// Takes the move and adds its node, unless that is hopeless.
static int admit(Engine *engine, Move *move) {
  if (move->kind == MOVE_APPLY && breaks_reservations(engine, move))
    return NONE;
  if (move->kind == MOVE_APPLY || move->kind == MOVE_DECOMPOSE)
    observe(engine, move->kind == MOVE_APPLY ? EVENT_APPLY : EVENT_DECOMPOSE, &move->node,
            engine->joiner.bindings);
  move_take(engine, move);
  if (exceeds_bound(engine, &move->node) || misses_targets(engine, move) ||
      breaks_reservations(engine, move))
    return NONE;
  return move_add(engine, move);
}

static bool next_move(Engine *engine, Expansion *expansion, Move *move) {
  if (expansion->phase != PHASE_ANSWERS && expansion->phase != PHASE_CONSUMERS)
    engine_visit(engine, engine_node(engine, expansion->node));
  if (expansion->phase == PHASE_FRESH)
    begin(engine, expansion);
  if (expansion->phase == PHASE_DONE)
    return false;
  if (expansion->phase == PHASE_ANSWERS || expansion->phase == PHASE_CONSUMERS)
    return tabling_next(engine, expansion, move);
  if (moves_next(engine, expansion, move))
    return true;
  if (!expansion->fruitful) {
    const Node *node = engine_node(engine, expansion->node);
    engine->counters.dead_ends++;
    observe(engine, EVENT_FAIL, node, engine_bindings(engine, node));
  }
  return false;
}

int successors_next(Engine *engine, Expansion *expansion) {
  int successor = NONE;
  for (Move move; successor == NONE && expansion->phase != PHASE_DONE;)
    if (next_move(engine, expansion, &move))
      successor = admit(engine, &move);
  return successor;
}
