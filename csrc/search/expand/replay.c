#include "search/expand/replay.h"

// Search drops finished routines and values that nobody reads, but marks need both. So the replay
// keeps a real stack, and gives each open variable a cell that callers and callees share.
// A reference is a Term: an object, or a cell.

typedef struct {
  const Op *op;
  int references; // of its slots, in `Replay.references`
} Activation;

typedef struct {
  Engine *engine;
  Arena *arena;
  Plan *plan; // its arguments are references until the end
  VEC(Activation) stack;
  Terms references;
  VEC(Value) cells;
  bool broken;
} Replay;

// The nodes that enter a routine or follow a check or an action, last first, with every tabled
// call written out.
static Ints solution_steps(Engine *engine) {
  Ints steps = {0};
  Ints detours = {0}; // pairs of the consumer to go back to, and the start of its table
  for (int at = engine->solution; at != 0;) {
    const Node *node = engine_node(engine, at);
    meter_charge(&engine->meter, 1);
    if (detours.count > 0 && at == LAST(detours)) {
      detours.count -= 2;
      at = detours.items[detours.count];
    } else if (node->answer != NONE) {
      int table = engine_frame(engine, engine_node(engine, node->answer))->table;
      PUSH(engine->arena, detours, node->previous);
      PUSH(engine->arena, detours, engine->graph.tables.items[table].start);
      at = node->answer;
    } else {
      if (engine_node(engine, node->previous)->op->kind != OP_RETURN)
        PUSH(engine->arena, steps, at);
      at = node->previous;
    }
  }
  return steps;
}

static const Term *top_references(const Replay *replay) {
  return replay->references.items + LAST(replay->stack).references;
}

static void narrow(Replay *replay, Term reference, Value value) {
  if (term_is_variable(reference)) {
    Value *cell = &replay->cells.items[term_variable(reference)];
    *cell = domains_meet(&replay->engine->domains, *cell, value);
  }
}

static void add_mark(Replay *replay, const Mark *mark, const Term *references) {
  Term args[MAX_ARITY];
  terms_resolve(mark->args, references, args);
  replay->broken |=
      !plan_append(replay->plan, mark->task, mark->method, args, mark->args.count, mark->children);
}

// Passes marks and returns, up to the next operation that search took a step for.
static void settle(Replay *replay) {
  for (;;) {
    const Op *op = LAST(replay->stack).op;
    for (int i = op->first_mark; i < op->marks_end; i++)
      add_mark(replay, &op->routine->method->steps.items[i].mark, top_references(replay));
    if (op->kind != OP_RETURN || replay->stack.count == 1)
      return;
    replay->references.count = LAST(replay->stack).references;
    replay->stack.count--;
    LAST(replay->stack).op++;
  }
}

static void enter(Replay *replay, const Node *node) {
  const Routine *routine = node->op->routine;
  const Value *bindings = engine_bindings(replay->engine, node);
  int first = ints_append(replay->arena, &replay->references, bindings, routine->slot_count);
  Term *references = replay->references.items + first;
  for (int slot = 0; slot < routine->slot_count; slot++)
    if (value_is_open(bindings[slot]) && !routine->in_head[slot]) {
      references[slot] = term_of_variable(replay->cells.count);
      PUSH(replay->arena, replay->cells, bindings[slot]);
    }
  for (int i = 0; i < routine->head.count; i++) {
    Term argument = term_value(LAST(replay->stack).op->args.items[i], top_references(replay));
    Value value = term_value(routine->head.items[i], bindings);
    narrow(replay, argument, value);
    if (value_is_open(value))
      references[term_variable(routine->head.items[i])] = argument;
  }
  PUSH(replay->arena, replay->stack, (Activation){node->op, first});
}

static void pass_operation(Replay *replay, const Node *node, Ints *applied) {
  const Op *op = LAST(replay->stack).op++;
  const Value *bindings = engine_bindings(replay->engine, node);
  if (node->bindings != engine_node(replay->engine, node->previous)->bindings)
    for (int slot = 0; slot < op->routine->slot_count; slot++)
      narrow(replay, top_references(replay)[slot], bindings[slot]);
  if (op->kind != OP_ACTION)
    return;
  Term args[MAX_ARITY];
  terms_resolve(op->args, top_references(replay), args);
  EACH (const Mark, mark, replay->engine->request->model->actions.items[op->callee].marks)
    add_mark(replay, mark, args);
  PUSH(replay->arena, *applied, op->callee);
  ints_append(replay->arena, applied, args, op->args.count);
}

// A variable that nothing ever bound takes the first object that it may.
static void resolve_references(const Replay *replay, Terms references) {
  EACH (Term, reference, references) {
    Value value = term_value(*reference, replay->cells.items);
    *reference = value_is_open(value) ? domains_next(&replay->engine->domains, value, 0) : value;
  }
}

bool replay_solution(Engine *engine, Plan *plan, Ints *applied) {
  Replay replay = {.engine = engine, .arena = engine->arena, .plan = plan};
  RESERVE(replay.arena, replay.references, 1);
  plan->symbols = interner_copy(&plan->arena, &engine->request->model->symbols);
  plan->cost = engine_node(engine, engine->solution)->cost;
  Ints steps = solution_steps(engine);
  enter(&replay, engine_node(engine, 0));
  settle(&replay);
  for (int i = steps.count - 1; i >= 0; i--) {
    const Node *node = engine_node(engine, steps.items[i]);
    meter_charge(&engine->meter, 1);
    if (LAST(replay.stack).op->kind == OP_CALL)
      enter(&replay, node);
    else
      pass_operation(&replay, node, applied);
    settle(&replay);
  }
  resolve_references(&replay, *applied); // an action's number is not negative, and so stays
  resolve_references(&replay, plan->args);
  EACH (int, argument, plan->args)
    *argument = engine->request->model->objects.items[*argument].original;
  return !replay.broken;
}
