#include "search/expand/network.h"

#include "search/expand/remaining.h"

// Each slot of each rest has a cell. The cells of one variable are joined in a tree.
typedef struct {
  int parent;
  Value value;
  Symbol name;
  int variable; // in the network, or NONE
} Cell;

typedef struct {
  Engine *engine;
  Arena *arena;
  const Origin *origins;
  Rests rests;
  int *first_cells; // by rest
  VEC(Cell) cells;
  Ints *before; // by rest: the tasks that come directly before it
  TaskNetwork network;
} Describer;

static Cell *root_of(const Describer *describer, int cell) {
  while (describer->cells.items[cell].parent != NONE)
    cell = describer->cells.items[cell].parent;
  return &describer->cells.items[cell];
}

// Gives a variable of the `outer` rest what a term of the `inner` one has become.
static void unify(Describer *describer, int outer, Term variable, int inner, Term term) {
  if (!term_is_variable(variable))
    return;
  Cell *root = root_of(describer, describer->first_cells[outer] + term_variable(variable));
  Cell *other = term_is_variable(term)
                    ? root_of(describer, describer->first_cells[inner] + term_variable(term))
                    : NULL;
  if (value_is_open(root->value))
    root->value = other ? other->value : term;
  if (other && other != root)
    other->parent = (int)(root - describer->cells.items);
}

static const Stack *stack_of(const Describer *describer, const Rest *rest) {
  const Graph *graph = &describer->engine->graph;
  return rest->set == NONE
             ? NULL
             : engine_stack(describer->engine, &graph->stack_sets.items[rest->set], rest->stack);
}

// The fork's rest, if this one is the bottom of a branch; else NONE.
static int fork_of(const Describer *describer, int index) {
  const Rest *rests = describer->rests.items;
  if (rests[index].frame != BRANCH_FRAME && rests[index].frame != BINDING_BRANCH_FRAME)
    return NONE;
  int place = stack_of(describer, &rests[index])->parent;
  while (rests[index].stack != place)
    index++;
  return index;
}

static void join_cells(Describer *describer, int index) {
  const Rest *rest = &describer->rests.items[index];
  Terms head = rest->op->routine->head;
  int fork = fork_of(describer, index);
  bool returns = describer->engine->graph.frames.items[rest->frame].returns;
  if (fork != NONE && (returns || stack_of(describer, rest)->waits > 0))
    EACH (const Term, term, head)
      unify(describer, fork, *term, index, *term);
  else
    for (int i = 0; i < head.count && returns; i++)
      unify(describer, index + 1, rest[1].op[-1].args.items[i], index, head.items[i]);
}

static void make_cells(Describer *describer) {
  describer->first_cells = NEW(describer->arena, int, describer->rests.count);
  for (int i = 0; i < describer->rests.count; i++) {
    const Rest *rest = &describer->rests.items[i];
    const Variables *variables = &rest->op->routine->method->variables;
    const Value *bindings = describer->engine->graph.ints.items + rest->bindings;
    describer->first_cells[i] = describer->cells.count;
    for (int slot = 0; slot < variables->count; slot++)
      PUSH(describer->arena, describer->cells,
           (Cell){NONE, bindings[slot], variables->items[slot].name, NONE});
  }
  for (int i = 0; i < describer->rests.count; i++)
    join_cells(describer, i);
}

static Term resolve(Describer *describer, int rest, Term term) {
  if (!term_is_variable(term))
    return term;
  Cell *root = root_of(describer, describer->first_cells[rest] + term_variable(term));
  if (!value_is_open(root->value))
    return root->value;
  if (root->variable == NONE) {
    root->variable = describer->network.variables.count;
    PUSH(describer->arena, describer->network.variables, root->name);
  }
  return term_of_variable(root->variable);
}

// `args` are over the arguments of `op`. `last` holds the tasks before this one, and then this one.
static void add_task(Describer *describer, int rest, const Op *op, Symbol name, Terms args,
                     Ints *last) {
  Arena *arena = describer->arena;
  TaskNetwork *network = &describer->network;
  OpenTask task = {.name = name, .primitive = op->kind == OP_ACTION};
  EACH (const Term, term, args) {
    if (*term == UNKNOWN_TERM)
      PUSH(arena, network->variables, NONE);
    PUSH(arena, task.args,
         *term == UNKNOWN_TERM ? term_of_variable(network->variables.count - 1)
                               : resolve(describer, rest, term_value(*term, op->args.items)));
  }
  if (network->partially_ordered) {
    EACH (const int, earlier, *last)
      PUSH(arena, network->ordering, (Ordering){*earlier, network->tasks.count});
    last->count = 0;
    PUSH(arena, *last, network->tasks.count);
  }
  PUSH(arena, network->tasks, task);
}

static void add_all(Describer *describer, Ints *list, Ints more) {
  if (more.count > 0)
    ints_append(describer->arena, list, more.items, more.count);
}

static void add_tasks(Describer *describer, int rest, const Op *op, Ints *last);

static void add_branches(Describer *describer, int rest, const Op *fork, Ints *last) {
  Ints *ends = NEW(describer->arena, Ints, fork->branches.count);
  for (int i = 0; i < fork->branches.count; i++) {
    const Branch *branch = &fork->branches.items[i];
    EACH (const int, predecessor, branch->predecessors)
      add_all(describer, &ends[i], ends[*predecessor]);
    add_tasks(describer, rest, branch->routine->ops.items, &ends[i]);
    if (!branch->has_successors)
      add_all(describer, last, ends[i]);
  }
}

static void add_tasks(Describer *describer, int rest, const Op *op, Ints *last) {
  for (; op->kind != OP_RETURN; op++) {
    if (op->kind == OP_FORK)
      add_branches(describer, rest, op, last);
    if (op->kind == OP_CALL)
      add_task(describer, rest, op, describer->origins[op->callee].name,
               describer->origins[op->callee].args, last);
    if (op->kind == OP_ACTION)
      EACH (const Mark, mark, describer->engine->model->actions.items[op->callee].marks)
        if (mark->method == NONE)
          add_task(describer, rest, op, mark->task, mark->args, last);
  }
}

// Hands the last tasks of a rest to those that come directly after it.
static void pass_on(Describer *describer, int index) {
  const Rest *rests = describer->rests.items;
  int fork = fork_of(describer, index);
  Ints last = describer->before[index];
  if (fork == NONE) {
    add_all(describer, &describer->before[index + 1], last);
    return;
  }
  const Stack *ended = stack_of(describer, &rests[index]);
  const Branch *branches = rests[fork].op[-1].branches.items;
  if (!branches[ended->branch].has_successors)
    add_all(describer, &describer->before[fork], last);
  for (int i = index + 1; i < fork && branches[ended->branch].has_successors; i++) {
    const Stack *other = stack_of(describer, &rests[i]);
    if (other->parent == ended->parent && other->waits > 0)
      EACH (const int, predecessor, branches[other->branch].predecessors)
        if (*predecessor == ended->branch)
          add_all(describer, &describer->before[i], last);
  }
}

TaskNetwork network_describe(Engine *engine, Arena *arena, const Origin *origins,
                             const Node *node) {
  Describer describer = {engine, arena, origins,
                         .network.partially_ordered = engine->program.forks};
  remaining_list(engine, arena, node, &describer.rests);
  make_cells(&describer);
  describer.before = NEW(arena, Ints, describer.rests.count + 1);
  for (int i = 0; i < describer.rests.count; i++) {
    add_tasks(&describer, i, describer.rests.items[i].op, &describer.before[i]);
    pass_on(&describer, i);
  }
  return describer.network;
}
