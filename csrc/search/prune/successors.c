#include "search/prune/successors.h"

#include "search/expand/stacks.h"
#include "search/expand/view.h"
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

// Whether the call is cut off in a way that may lose plans.
static bool is_cut(Engine *engine, const Node *node) {
  const SearchHooks *hooks = &engine->request->hooks;
  const Value *bindings = engine_bindings(engine, node);
  if (engine->policy.guards_only && node->depth >= engine->request->options.depth_limit)
    return true;
  if (hooks->prune) {
    SearchNode view = view_of(engine, node);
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
    SearchNode view = view_of(engine, node);
    expansion->end = hooks->order(hooks->context, &view, methods, count);
    engine->cut_off |= expansion->end < count;
  }
}

void successors_describe_frame(Engine *engine, Frame *frame) {
  const Node *caller = engine_node(engine, frame->caller);
  frame->reach = engine->lookahead ? lookahead_after_call(engine, caller) : NO_TARGETS;
  frame->reserved = engine->reservations ? reservations_during_call(engine, caller) : NONE;
}

static void begin_in_place(Engine *engine, Expansion *expansion, const Call *call) {
  int frame = call_frame(engine, expansion->node, call);
  if (!call->is_tail)
    successors_describe_frame(engine, &engine->graph.frames.items[frame]);
  moves_begin_methods(engine, expansion, frame);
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
  bool grows = !call.is_tail || node->frame == BRANCH_FRAME;
  bool may_table = guards_only ? grows || procedure->grows_stack : grows && procedure->recursive;
  may_table &=
      !engine->policy.optimal && (node->stacks == NONE || engine_stacks(engine, node)->alone);
  bool guarded = !guards_only || op->step->guard == GUARD_TABLE;
  bool tabled = false;
  if (guarded && (may_table || guards_only || !engine_skips_checks(engine, node))) {
    Hash key =
        fingerprint_call(engine, fingerprint_state(engine, node), op, bindings, call.returns);
    if (!duplicates_admit(engine, node,
                          node->stacks == NONE ? hash_xor(key, call.below)
                                               : fingerprint_node(engine, node)))
      return;
    tabled = may_table && tabling_begin_call(engine, expansion, key, &call);
  }
  if (!tabled)
    begin_in_place(engine, expansion, &call);
  if (expansion->phase == PHASE_METHODS)
    order_methods(engine, expansion);
}

// Only a step that may branch is worth the look-up.
static bool is_repeat(Engine *engine, const Node *node) {
  if (engine->policy.guards_only)
    return false;
  if (node->stacks != NONE)
    return !duplicates_admit(engine, node, fingerprint_node(engine, node));
  Hash rest =
      fingerprint_rest(engine, node->op, engine_frame(engine, node), engine_bindings(engine, node));
  return !duplicates_admit(engine, node, hash_xor(rest, fingerprint_state(engine, node)));
}

static void begin(Engine *engine, Expansion *expansion) {
  const Node *node = engine_node(engine, expansion->node);
  expansion->phase = PHASE_DONE;
  if (node->op->kind == OP_CALL && !stacks_offer_choice(engine, node)) {
    begin_call(engine, expansion);
  } else if (node->op->kind == OP_RETURN && engine_frame(engine, node)->table != NONE) {
    tabling_begin_answer(engine, expansion);
  } else if (engine_is_goal(node)) {
    if (!plan_trie_ends_at(&engine->request->avoided, node->prefix))
      engine->solution = expansion->node;
  } else {
    moves_begin(engine, expansion);
    if ((expansion->may_bind || expansion->phase == PHASE_STACKS) && is_repeat(engine, node))
      expansion->phase = PHASE_DONE;
  }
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
  view_show_move(engine, move);
  move_take(engine, move);
  if (engine_exceeds_bound(engine, &move->node) || misses_targets(engine, move) ||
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
  view_end_expansion(engine, expansion);
  return false;
}

// Every node of every lane passes through here, so the layers below are compiled into it.
__attribute__((flatten)) int successors_next(Engine *engine, Expansion *expansion) {
  int successor = NONE;
  for (Move move; successor == NONE && expansion->phase != PHASE_DONE;)
    if (next_move(engine, expansion, &move))
      successor = admit(engine, &move);
  return successor;
}
