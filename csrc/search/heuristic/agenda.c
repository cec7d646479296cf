#include "search/heuristic/agenda.h"

#include "ground/pieces.h"

Grounding *agenda_grounding(Engine *engine) {
  if (!engine->grounding)
    engine->grounding = grounding_new(engine, TUNE_GROUNDING_WORK, TUNE_GROUNDING_NUMBERS);
  return engine->grounding;
}

// Whether `callee` will give values to the call just before `rest`.
static bool returns_values(const Engine *engine, const Rest *callee, const Rest *rest) {
  const Frame *frame = &engine->graph.frames.items[callee->frame];
  return !rest->is_top && frame->returns && (frame->caller != NONE || frame->table != NONE);
}

// A caller gets the values of its open arguments only at the return, but they are chosen earlier.
static void take_values(const Rest *callee, const Value *chosen, const Rest *rest, Value *values) {
  Terms args = rest->op[-1].args;
  for (int i = 0; i < args.count; i++)
    if (term_is_variable(args.items[i]))
      values[term_variable(args.items[i])] = term_value(callee->op->routine->head.items[i], chosen);
}

static void add_rest(Grounding *grounding, const Rest *rest, const Value *values, Agenda *agenda) {
  Engine *engine = grounding->engine;
  const Routine *root = &engine->program.root;
  const Op *op = rest->op;
  if (op->routine == root && rest->is_top && op->kind == OP_CALL) {
    int call = pieces_call(grounding, op++, values);
    PUSH(engine->arena, agenda->pieces, call);
  }
  if (op->kind != OP_RETURN) {
    int piece = pieces_rest(grounding, op, values);
    PUSH(engine->arena, agenda->pieces, piece);
  }
  if (op->routine == root)
    agenda->later = (int)(&LAST(root->ops) - op);
  agenda->current = agenda->pieces.count - (agenda->later > 0);
}

// Listing all would take time in proportion to the depth of the stack.
static void list_top(Engine *engine, const Node *node, Rests *rests) {
  rests->count = 0;
  Rest rest = {node->op, node->bindings, node->frame, .is_top = true};
  for (;;) {
    PUSH(engine->arena, *rests, rest);
    const Frame *frame = &engine->graph.frames.items[rest.frame];
    if (!frame->returns || frame->caller == NONE)
      return;
    const Node *caller = engine_node(engine, frame->caller);
    rest = (Rest){caller->op + 1, caller->bindings, caller->frame, .is_top = false};
  }
}

void agenda_list(Grounding *grounding, const Node *node, Scope scope, Agenda *agenda) {
  Engine *engine = grounding->engine;
  if (scope == SCOPE_TOP)
    list_top(engine, node, &agenda->rests);
  else
    remaining_list(engine, engine->arena, node, &agenda->rests);
  agenda->pieces.count = agenda->later = 0;
  for (int i = 0; i < agenda->rests.count; i++) {
    const Rest *rest = &agenda->rests.items[i];
    Ints *values = &agenda->values[i % 2];
    values->count = 0;
    ints_append(engine->arena, values, engine->graph.ints.items + rest->bindings,
                rest->op->routine->slot_count);
    bool is_apart =
        i > 0 && scope == SCOPE_SUM && engine->graph.frames.items[rest[-1].frame].table != NONE;
    if (i > 0 && !is_apart && returns_values(engine, rest - 1, rest))
      take_values(rest - 1, agenda->values[(i - 1) % 2].items, rest, values->items);
    add_rest(grounding, rest, values->items, agenda);
  }
}
