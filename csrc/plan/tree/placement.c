#include "plan/tree/placement.h"

static int row_size(const Instance *instance) {
  return 1 + (instance->outline->has_checks ? instance->scope.count : 0);
}

static Scope row_scope(const Placement *placement, const Instance *instance, int row) {
  Scope scope = instance->scope;
  if (instance->outline->has_checks)
    scope.values = placement->rows.items + row + 1;
  return scope;
}

static void add_row(const Instance *instance, Ints *rows, int time, const int *values) {
  Arena *arena = instance->tree->verifier->arena;
  PUSH(arena, *rows, time);
  ints_append(arena, rows, values, row_size(instance) - 1);
}

void placement_start(Placement *placement, Instance *instance, int earliest) {
  Arena *arena = instance->tree->verifier->arena;
  outline_link(arena, instance->outline);
  placement->step = NONE;
  placement->call = placement->row = placement->rows.count = placement->next_rows.count = 0;
  add_row(instance, &placement->rows, earliest, instance->scope.values);
  RESERVE(arena, placement->times, 2 * (size_t)instance->children.count);
}

// The search for the values and times with which one row passes a condition.
typedef struct {
  Placement *placement;
  Instance *instance;
  Interner found; // the values that have passed at an earlier time
  int time;
} Scan;

static void keep_values(void *context, const Scope *scope) {
  Scan *scan = context;
  const Tree *tree = scan->instance->tree;
  int known = scan->found.keys.count;
  if (!tree->may_wait ||
      interner_add_ints(tree->verifier->arena, &scan->found, scope->values, scope->count) == known)
    add_row(scan->instance, &scan->placement->next_rows, scan->time, scope->values);
}

static bool has_open_variable(Scope scope, Condition condition) {
  EACH (const Formula, formula, condition) {
    EACH (const Term, term, formula->args)
      if (scope_value(&scope, *term) == OPEN)
        return true;
    if (has_open_variable(scope, formula->parts))
      return true;
  }
  return false;
}

static void pass_condition(Placement *placement, Instance *instance, int row, Condition condition,
                           int latest) {
  Solver *solver = &instance->tree->verifier->solver;
  Scope scope = row_scope(placement, instance, row);
  bool splits = instance->outline->has_checks && has_open_variable(scope, condition);
  Scan scan = {placement, instance, .time = placement->rows.items[row]};
  for (; scan.time <= latest; scan.time = solver->world->expiry) {
    world_seek(solver->world, scan.time);
    if (splits) {
      solver_enumerate(solver, scope, condition, (Ints){0}, keep_values, &scan);
    } else if (solver_satisfiable(solver, scope, condition)) {
      add_row(instance, &placement->next_rows, scan.time, scope.values);
      return;
    }
  }
}

static int *end_of(const Placement *placement, int call) {
  return &placement->times.items[2 * (size_t)call + 1];
}

// Returns false if the clock does not know. In a partial order the only row stays at the time of
// the precondition.
static bool pass_call(Placement *placement, Instance *instance, int row, Clock clock) {
  bool in_turn = !instance->outline->method->partially_ordered;
  int call = placement->call;
  int time = placement->rows.items[row];
  int ready = time;
  EACH (const int, before, instance->outline->predecessors[call])
    if (!in_turn && *end_of(placement, *before) > ready)
      ready = *end_of(placement, *before);
  int end = clock.finish(clock.context, instance->subtasks[call], ready);
  placement->times.items[2 * (size_t)call] = ready;
  *end_of(placement, call) = end;
  if (end != UNKNOWN && end != NEVER)
    add_row(instance, &placement->next_rows, in_turn ? end : time,
            row_scope(placement, instance, row).values);
  return end != UNKNOWN;
}

static bool pass_step(Placement *placement, Instance *instance, int row, Clock clock) {
  const Method *method = instance->outline->method;
  const Tree *tree = instance->tree;
  int time = placement->rows.items[row];
  if (placement->step == NONE) {
    if (solver_find_empty(&tree->verifier->solver, instance->scope) == NONE)
      pass_condition(placement, instance, row, method->precondition,
                     instance_latest(instance, time));
    return true;
  }
  const Step *step = &method->steps.items[placement->step];
  if (step->kind == STEP_CALL)
    return pass_call(placement, instance, row, clock);
  pass_condition(placement, instance, row, step->condition,
                 tree->may_wait ? tree->verifier->plan->actions.count : time);
  return true;
}

int placement_run(Placement *placement, Instance *instance, Clock clock) {
  const Method *method = instance->outline->method;
  for (; placement->step < method->steps.count; placement->step++) {
    StepKind kind =
        placement->step == NONE ? STEP_CHECK : method->steps.items[placement->step].kind;
    if (kind == STEP_MARK)
      continue;
    for (; placement->row < placement->rows.count; placement->row += row_size(instance))
      if (!pass_step(placement, instance, placement->row, clock))
        return UNKNOWN;
    if (placement->next_rows.count == 0)
      return NEVER;
    Ints spare = {placement->rows.items, 0, placement->rows.capacity};
    placement->rows = placement->next_rows;
    placement->next_rows = spare;
    placement->row = 0;
    placement->call += kind == STEP_CALL;
  }
  int done;
  placement_best_row(placement, instance, &done);
  for (int call = 0; method->partially_ordered && call < placement->call; call++)
    if (*end_of(placement, call) > done)
      done = *end_of(placement, call);
  return done;
}

bool placement_is_at_tail(const Placement *placement, const Instance *instance) {
  const Outline *outline = instance->outline;
  return placement->call + 1 == outline->calls.count && !outline->has_checks &&
         !outline->method->partially_ordered;
}

Scope placement_best_row(const Placement *placement, const Instance *instance, int *time) {
  const int *rows = placement->rows.items;
  int best = 0;
  for (int row = 0; row < placement->rows.count; row += row_size(instance))
    if (rows[row] < rows[best])
      best = row;
  *time = rows[best];
  return row_scope(placement, instance, best);
}
