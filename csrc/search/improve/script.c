#include "search/improve/script.h"

#include "search/expand/actions.h"
#include "search/expand/calls.h"
#include "search/expand/path.h"
#include "search/expand/stacks.h"
#include "search/prune/lookahead.h"
#include "search/prune/successors.h"

enum { FREE_NO_SLOT = -1, FREE_ALL_SLOTS = -2 };

// Open values count as one, as each engine numbers its domains in its own way.
static uint32_t signature_of(Engine *engine, const Op *op, int bindings) {
  int size = op_spell_call(op, engine->graph.ints.items + bindings, engine->key);
  for (int i = 1; i < size; i++)
    engine->key[i] = value_is_open(engine->key[i]) ? NONE : engine->key[i];
  engine->key[size++] = op->kind == OP_CHECK ? op->id : ~(int)op->kind;
  return (uint32_t)hash_ints((Hash){0, 0}, engine->key, size).low;
}

static void record_step(Engine *engine, PathStep taken, Arena *arena, Script *script) {
  const Node *from = engine_node(engine, taken.from);
  const Node *to = engine_node(engine, taken.to);
  const StackSet *set = engine_stacks(engine, from);
  const Routine *routine = to->op->routine;
  bool is_call = from->op->kind == OP_CALL;
  PUSH(arena, script->steps,
       (ScriptStep){.op = from->op->id,
                    .method = is_call ? (int)(routine - engine->program.routines) : NONE,
                    .values = script->values.count,
                    .place = set ? set->count - set->running : 0,
                    .signature = set ? signature_of(engine, from->op, from->bindings) : 0});
  const Value *before = engine_bindings(engine, from);
  const Value *after = engine_bindings(engine, to);
  for (int slot = 0; slot < routine->slot_count; slot++) {
    bool was_bound_here = !value_is_open(after[slot]) && (is_call || value_is_open(before[slot]));
    PUSH(arena, script->values, was_bound_here ? after[slot] : NONE);
  }
}

void script_record(Engine *engine, int node, Arena *arena, Script *script) {
  path_to(engine, engine->arena, node, &engine->path);
  script->steps.count = script->values.count = 0;
  RESERVE(arena, script->values, 1);
  for (int i = engine->path.count - 1; i >= 0; i--)
    record_step(engine, engine->path.items[i], arena, script);
}

int script_root(Engine *engine) {
  int root = engine_add_root(engine);
  engine_node(engine, root)->pending = ALL_TARGETS;
  return moves_settle(engine, root);
}

static bool has_signature(Engine *engine, const Node *node, int place, uint32_t signature) {
  const StackSet *set = engine_stacks(engine, node);
  const Stack *stack = engine_stack(engine, set, place);
  if (place == set->running)
    return signature_of(engine, node->op, node->bindings) == signature;
  return stack->waits == 0 && signature_of(engine, stack->op, stack->bindings) == signature;
}

static int place_of(Engine *engine, const Node *node, const ScriptStep *step) {
  const StackSet *set = engine_stacks(engine, node);
  int place = set->count - step->place;
  if (place < 0 || place == set->count || engine_stack(engine, set, place)->waits != 0)
    place = set->running;
  if (step->place == 0 || has_signature(engine, node, place, step->signature))
    return place;
  meter_charge(&engine->meter, set->count);
  for (int other = 0; other < set->count; other++)
    if (has_signature(engine, node, other, step->signature))
      return other;
  return place;
}

// Search allows fewer switches than this, but only to save work: any stack that waits for nothing
// may go on.
int script_turn_to(Engine *engine, int node, const Script *script, int step) {
  const Node *at = engine_node(engine, node);
  if (at->stacks == NONE)
    return node;
  int place = place_of(engine, at, &script->steps.items[step]);
  bool stays = place == engine_stacks(engine, at)->running;
  if (stays && !stacks_offer_choice(engine, at))
    return node;
  int saved = stays && engine_stacks(engine, at)->focus == NONE ? NONE : stacks_save(engine, at);
  Move move = {MOVE_SWITCH, stacks_switch(engine, node, saved, place), false};
  move_take(engine, &move);
  return move_add(engine, &move);
}

// Binds the joiner's open slots as the script did, all but `freed`, and finds a match.
static bool match(Engine *engine, Query *query, const Routine *routine, const int *values,
                  int freed) {
  Value *bindings = engine->joiner.bindings;
  for (int slot = 0; slot < routine->slot_count && freed != FREE_ALL_SLOTS; slot++)
    if (values[slot] != NONE && slot != freed && value_is_open(bindings[slot])) {
      if (!domains_admit(&engine->domains, bindings[slot], values[slot]))
        return false;
      bindings[slot] = values[slot];
    }
  return join(&engine->joiner, query, NULL, false) != MATCH_NONE;
}

static int decompose(Engine *engine, int node, Routine *routine, const int *values, int freed) {
  const Node *from = engine_node(engine, node);
  terms_resolve(from->op->args, engine_bindings(engine, from), engine->call_args);
  if (!routine_bind_head(routine, &engine->domains, engine->call_args, engine->joiner.bindings) ||
      !match(engine, &routine->entry, routine, values, freed))
    return NONE;
  Move move = {MOVE_DECOMPOSE, engine_child(engine, node), false};
  move.node.op = routine->ops.items;
  move.node.bindings =
      ints_append(engine->arena, &engine->graph.ints, engine->joiner.bindings, routine->slot_count);
  move.node.depth++;
  move.node.may_switch = from->stacks != NONE && routine->entry.reads_state;
  Call call =
      call_describe(engine, from->op, engine_frame(engine, from), engine_bindings(engine, from));
  move.node.frame = call_frame(engine, node, &call);
  if (!call.is_tail)
    successors_describe_frame(engine, engine_frame(engine, &move.node));
  move_take(engine, &move);
  return move_add(engine, &move);
}

static int pass_operation(Engine *engine, int node, const int *values, int freed) {
  const Node *from = engine_node(engine, node);
  Op *op = from->op;
  engine_load_bindings(engine, from);
  if (!match(engine, &op->query, op->routine, values, freed))
    return NONE;
  Move move = {op->kind == OP_ACTION ? MOVE_APPLY : MOVE_CHECK, engine_child(engine, node),
               node_has_open_slot(engine, from)};
  move.node.cost += actions_cost(engine, op);
  move.node.may_switch = from->stacks != NONE && (op->kind == OP_ACTION || op->query.reads_state);
  if (isnan(move.node.cost))
    return NONE;
  move_take(engine, &move);
  return move_add(engine, &move);
}

// The same task or action may stand in another routine than it did in the script.
static int take(Engine *engine, int node, const Script *script, const ScriptStep *step, int freed) {
  const Node *from = engine_node(engine, node);
  const Op *wanted = engine->program.ops[step->op];
  const int *values = script->values.items + step->values;
  meter_charge(&engine->meter, 2);
  if (from->op->kind != wanted->kind || from->op->callee != wanted->callee)
    return NONE;
  engine_visit(engine, from);
  node = wanted->kind == OP_CALL
             ? decompose(engine, node, &engine->program.routines[step->method], values, freed)
             : pass_operation(engine, node, values, from->op == wanted ? freed : FREE_ALL_SLOTS);
  return node == NONE ? NONE : moves_settle(engine, node);
}

int script_take(Engine *engine, int node, const Script *script, int step) {
  return take(engine, node, script, &script->steps.items[step], FREE_NO_SLOT);
}

int script_take_loosely(Engine *engine, int node, const Script *script, int step) {
  const ScriptStep *wanted = &script->steps.items[step];
  int end = step + 1 < script->steps.count ? wanted[1].values : script->values.count;
  int next = NONE;
  int bound_count = 0;
  for (int slot = 0; slot < end - wanted->values && next == NONE; slot++)
    if (script->values.items[wanted->values + slot] != NONE) {
      next = take(engine, node, script, wanted, slot);
      bound_count++;
    }
  return next == NONE && bound_count > 1 ? take(engine, node, script, wanted, FREE_ALL_SLOTS)
                                         : next;
}

int script_run(Engine *engine, int node, const Script *script) {
  for (int step = 0; step < script->steps.count && node != NONE; step++)
    node = script_take(engine, script_turn_to(engine, node, script, step), script, step);
  return node;
}
