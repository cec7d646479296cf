#include "search/expand/replay.h"

#include "search/expand/path.h"
#include "search/expand/tree.h"

// Search drops finished routines and values that nobody reads, but marks need both. So the replay
// keeps real stacks, and gives each open variable a cell that callers and callees share.
// A reference is a Term: an object, or a cell.

typedef struct {
  const Op *op;
  int references; // of its slots, in `Replay.references`
  int caller;     // an activation; NONE at the bottom of a stack
} Activation;

// A stack, and the fork that it is at, if any.
typedef struct {
  int top;    // activation
  int parent; // the line that forked it; NONE in the first
  MarkList marks;
  int first_branch, unfinished;
  int depth;    // of the fork
  int shadowed; // the fork that had this depth before: a table's steps have its first caller's
} Line;

typedef struct {
  Engine *engine;
  Arena *arena;
  TreeBuilder tree; // the plan's arguments are references until the end
  bool only_actions;
  VEC(Activation) activations;
  VEC(Line) lines;
  int running; // line
  Ints forks;  // by depth: the line
  Terms references;
  VEC(Value) cells;
} Replay;

static Line *running_line(const Replay *replay) {
  return &replay->lines.items[replay->running];
}

static Activation *top(const Replay *replay) {
  return &replay->activations.items[running_line(replay)->top];
}

static const Term *top_references(const Replay *replay) {
  return replay->references.items + top(replay)->references;
}

static void narrow(Replay *replay, Term reference, Value value) {
  if (term_is_variable(reference)) {
    Value *cell = &replay->cells.items[term_variable(reference)];
    *cell = domains_meet(&replay->engine->domains, *cell, value);
  }
}

static MarkList *running_marks(const Replay *replay) {
  return replay->running == 0 || replay->only_actions ? NULL : &running_line(replay)->marks;
}

static void add_mark(Replay *replay, const Mark *mark, const Term *references) {
  if (replay->only_actions && mark->method != NONE)
    return;
  Term args[MAX_ARITY];
  terms_resolve(mark->args, references, args);
  tree_add(&replay->tree, running_marks(replay), mark, args);
}

static void fork_lines(Replay *replay, int depth) {
  Activation at = *top(replay);
  while (replay->forks.count <= depth)
    PUSH(replay->arena, replay->forks, NONE);
  Line *line = running_line(replay);
  line->first_branch = replay->lines.count;
  line->unfinished = at.op->branches.count;
  line->depth = depth;
  line->shadowed = replay->forks.items[depth];
  replay->forks.items[depth] = replay->running;
  EACH (const Branch, branch, at.op->branches) {
    PUSH(
        replay->arena, replay->lines,
        (Line){.top = replay->activations.count, .parent = replay->running, .marks = {NONE, NONE}});
    PUSH(replay->arena, replay->activations,
         (Activation){branch->routine->ops.items, at.references, NONE});
  }
}

// Ends the running line. Tells whether its fork goes on.
static bool join_lines(Replay *replay) {
  replay->running = running_line(replay)->parent;
  Line *line = running_line(replay);
  if (--line->unfinished > 0)
    return false;
  replay->forks.items[line->depth] = line->shadowed;
  MarkList all = {NONE, NONE};
  for (int i = 0; i < top(replay)->op->branches.count; i++)
    tree_add_list(&replay->tree, &all, replay->lines.items[line->first_branch + i].marks);
  tree_add_list(&replay->tree, running_marks(replay), all);
  return true;
}

// Passes marks, returns, forks and joins, up to the next operation that search took a step for.
static void settle(Replay *replay, int depth) {
  for (;; top(replay)->op++) {
    Activation at = *top(replay);
    for (int i = at.op->first_mark; i < at.op->marks_end; i++)
      add_mark(replay, &at.op->routine->method->steps.items[i].mark, top_references(replay));
    if (at.op->kind == OP_FORK)
      fork_lines(replay, depth);
    if (at.op->kind != OP_RETURN)
      return;
    if (at.caller == NONE) {
      if (replay->running == 0 || !join_lines(replay))
        return;
      continue;
    }
    if (replay->running == 0) { // nothing else is under way, so all that came later can go
      replay->references.count = at.references;
      replay->activations.count = running_line(replay)->top;
      replay->lines.count = 1;
    }
    running_line(replay)->top = at.caller;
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
    Term argument = term_value(top(replay)->op->args.items[i], top_references(replay));
    Value value = term_value(routine->head.items[i], bindings);
    narrow(replay, argument, value);
    if (value_is_open(value))
      references[term_variable(routine->head.items[i])] = argument;
  }
  PUSH(replay->arena, replay->activations,
       (Activation){node->op, first, running_line(replay)->top});
  running_line(replay)->top = replay->activations.count - 1;
}

static void pass_operation(Replay *replay, const Node *from, const Node *to) {
  const Op *op = top(replay)->op++;
  const Value *bindings = engine_bindings(replay->engine, to);
  if (to->bindings != from->bindings)
    for (int slot = 0; slot < op->routine->slot_count; slot++)
      narrow(replay, top_references(replay)[slot], bindings[slot]);
  if (op->kind != OP_ACTION)
    return;
  Term args[MAX_ARITY];
  terms_resolve(op->args, top_references(replay), args);
  EACH (const Mark, mark, replay->engine->model->actions.items[op->callee].marks)
    add_mark(replay, mark, args);
}

static void take_step(Replay *replay, PathStep step) {
  Engine *engine = replay->engine;
  const Node *from = engine_node(engine, step.from);
  const Node *to = engine_node(engine, step.to);
  const StackSet *set = engine_stacks(engine, from);
  if (set) {
    StackName name = engine_stack(engine, set, set->running)->name;
    replay->running =
        replay->lines.items[replay->forks.items[name.depth]].first_branch + name.branch;
  }
  meter_charge(&engine->meter, 1);
  if (from->op->kind == OP_CALL)
    enter(replay, to);
  else
    pass_operation(replay, from, to);
  settle(replay, to->depth);
}

bool replay_path(Engine *engine, Arena *scratch, int node, Plan *plan) {
  Replay replay = {.engine = engine, .arena = scratch, .tree = {.arena = scratch, .plan = plan}};
  replay.only_actions = plan->flat = !engine_is_goal(engine_node(engine, node));
  RESERVE(scratch, replay.references, 1);
  PUSH(scratch, replay.lines, (Line){.top = NONE, .parent = NONE});
  plan->symbols = interner_copy(&plan->arena, &engine->model->symbols);
  plan->cost = engine_node(engine, node)->cost;
  Path path = {0};
  int root = path_to(engine, scratch, node, &path);
  enter(&replay, engine_node(engine, root));
  settle(&replay, 0);
  for (int i = path.count - 1; i >= 0; i--)
    take_step(&replay, path.items[i]);
  // A variable that nothing ever bound takes the first object that it may.
  EACH (Term, argument, plan->args) {
    Value value = term_value(*argument, replay.cells.items);
    int object = value_is_open(value) ? domains_next(&engine->domains, value, 0) : value;
    *argument = engine->model->objects.items[object].original;
  }
  return !replay.tree.broken;
}
