#include "ground/pieces.h"

#include "ground/operators.h"

// A piece's key is that of `op_spell_rest` or of `op_spell_call`. Loops count their tasks from the
// end of the model's.

static int add_piece(Grounding *grounding, int key_size, Estimate least) {
  Engine *engine = grounding->engine;
  int piece = interner_add_ints(engine->arena, &grounding->piece_keys, engine->key, key_size);
  if (piece == grounding->pieces.count)
    PUSH(engine->arena, grounding->pieces, (Piece){.first_way = NONE, .least = least});
  meter_charge(&engine->meter, 4);
  return piece;
}

int pieces_rest(Grounding *grounding, const Op *op, const Value *bindings) {
  return add_piece(grounding, op_spell_rest(op, bindings, grounding->engine->key), op->rest);
}

int pieces_call(Grounding *grounding, const Op *op, const Value *bindings) {
  Engine *engine = grounding->engine;
  return add_piece(grounding, op_spell_call(op, bindings, engine->key),
                   engine->program.procedures[op->callee].least);
}

int pieces_loops(Grounding *grounding, int piece) {
  Engine *engine = grounding->engine;
  const int *key = interner_key(&grounding->piece_keys, piece);
  int task_count = engine->model->tasks.count;
  if (key[0] >= 0 || ~key[0] >= task_count || !engine->program.procedures[~key[0]].recursive)
    return NONE;
  size_t size = interner_key_size(&grounding->piece_keys, piece);
  memcpy(engine->key, key, size);
  engine->key[0] -= task_count;
  return add_piece(grounding, (int)(size / sizeof *key), grounding->pieces.items[piece].least);
}

static bool is_loop(const Method *method) {
  EACH (const Step, step, method->steps) {
    bool same = step->kind == STEP_CALL && !step->primitive && step->callee == method->task;
    for (int i = 0; same && i < step->args.count; i++)
      same = step->args.items[i] == method->task_args.items[i];
    if (same)
      return true;
  }
  return false;
}

static Way begin_way(const Grounding *grounding, int action, bool decomposes, Span conditions) {
  return (Way){action, decomposes, conditions, .parts.first = grounding->numbers.count};
}

static void add_part(Grounding *grounding, Way *way, int piece) {
  PUSH(grounding->engine->arena, grounding->numbers, piece);
  way->parts.count++;
}

// Adds a way that goes on with `next`.
static void end_way(Grounding *grounding, Way way, const Op *next) {
  if (next->kind != OP_RETURN)
    add_part(grounding, &way, pieces_rest(grounding, next, grounding->joiner.bindings));
  PUSH(grounding->engine->arena, grounding->ways, way);
  meter_charge(&grounding->engine->meter, 4);
}

// The query of an operation, or with no `op` that of a routine's entry, and what follows a match.
typedef struct {
  Grounding *grounding;
  int piece;
  Query *query;
  const Op *op, *next;
} Site;

static void add_match(const Site *site) {
  Grounding *grounding = site->grounding;
  int action = NONE;
  if (site->op && site->op->kind == OP_ACTION) {
    Value args[MAX_ARITY];
    terms_resolve(site->op->args, grounding->joiner.bindings, args);
    action = operators_find_action(grounding, site->op->callee, args);
    if (action == NONE)
      return;
  }
  Span conditions = grounding_add_conditions(grounding, site->query);
  end_way(grounding, begin_way(grounding, action, !site->op, conditions), site->next);
}

static bool bind_site(const Site *site) {
  Joiner *joiner = &site->grounding->joiner;
  const int *key = interner_key(&site->grounding->piece_keys, site->piece);
  if (!site->op)
    return routine_bind_head(site->next->routine, joiner->domains, key + 1, joiner->bindings);
  program_read_rest(&site->grounding->engine->program, key, joiner->bindings);
  return true;
}

// Adds a way for each match. False if they do not fit the budget.
static bool add_matches(const Site *site) {
  Grounding *grounding = site->grounding;
  Engine *engine = grounding->engine;
  RESERVE(engine->arena, grounding->cursors, query_cursor_count(site->query) + 1);
  for (bool resume = false; bind_site(site); resume = true) {
    int64_t before = engine->meter.work;
    Match match = join(&grounding->joiner, site->query, grounding->cursors.items, resume);
    if (match != MATCH_NONE)
      add_match(site);
    grounding->work_left -= engine->meter.work - before;
    int made = grounding->ways.count - grounding->pieces.items[site->piece].first_way;
    if (grounding_is_full(grounding) || made > TUNE_MAX_WAYS)
      return false;
    if (match != MATCH_FOUND)
      break;
  }
  return true;
}

static bool explore_call(Grounding *grounding, int piece, int task, bool loops) {
  const Program *program = &grounding->engine->program;
  EACH (const int, method, program->procedures[task].cheapest_first) {
    Routine *routine = &program->routines[*method];
    grounding->engine->meter.work++;
    if (is_loop(routine->method) == loops &&
        !add_matches(&(Site){grounding, piece, &routine->entry, NULL, routine->ops.items}))
      return false;
  }
  return true;
}

static bool explore_rest(Grounding *grounding, int piece, const int *key) {
  Value *bindings = grounding->joiner.bindings;
  Op *op = program_read_rest(&grounding->engine->program, key, bindings);
  if (op->kind == OP_CHECK || op->kind == OP_ACTION)
    return add_matches(&(Site){grounding, piece, &op->query, op, op + 1});
  Way way = begin_way(grounding, NONE, false, (Span){0, 0});
  if (op->kind == OP_CALL)
    add_part(grounding, &way, pieces_call(grounding, op, bindings));
  EACH (const Branch, branch, op->branches)
    add_part(grounding, &way, pieces_rest(grounding, branch->routine->ops.items, bindings));
  end_way(grounding, way, op + (op->kind != OP_RETURN));
  return true;
}

void pieces_explore(Grounding *grounding, int piece) {
  if (grounding->pieces.items[piece].first_way != NONE)
    return;
  int first = grounding->pieces.items[piece].first_way = grounding->ways.count;
  const int *key = interner_key(&grounding->piece_keys, piece);
  int task_count = grounding->engine->model->tasks.count;
  bool fits =
      grounding->status == GROUNDING_READY && !grounding_is_full(grounding) &&
      (key[0] >= 0 ? explore_rest(grounding, piece, key)
                   : explore_call(grounding, piece, ~key[0] % task_count, ~key[0] >= task_count));
  if (!fits)
    grounding->ways.count = first;
  grounding->pieces.items[piece].is_assumed = !fits;
  grounding->pieces.items[piece].way_count = grounding->ways.count - first;
}
