#include "search/compile/procedures.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/recursion.h"

static Estimate estimate_routine(const Program *program, Routine *routine) {
  Estimate rest = {0, 0};
  for (int i = routine->ops.count - 1; i >= 0; i--) {
    Op *op = &routine->ops.items[i];
    Estimate own = op->kind == OP_CALL ? program->procedures[op->callee].least
                                       : (Estimate){op->least_cost, op->kind == OP_ACTION};
    EACH (const Branch, branch, op->branches)
      own = estimate_sum(own, estimate_routine(program, branch->routine));
    op->rest = rest = estimate_sum(rest, own);
  }
  return rest;
}

// Tells whether the procedure's estimate fell.
static bool estimate_procedure(Program *program, Procedure *procedure) {
  Estimate before = procedure->least;
  EACH (const int, method, procedure->written) {
    Estimate body = estimate_routine(program, &program->routines[*method]);
    procedure->least.cost = fmin(procedure->least.cost, body.cost);
    procedure->least.steps = fmin(procedure->least.steps, body.steps + 1);
  }
  return procedure->least.cost < before.cost || procedure->least.steps < before.steps;
}

// A worklist, so that a long cycle of tasks does not cost a sweep for each of them.
static void estimate_component(Arena *arena, Program *program, Ints pending, const Ints *callers,
                               bool *queued) {
  for (int i = 0; i < pending.count; i++) {
    int task = pending.items[i];
    queued[task] = false;
    if (!estimate_procedure(program, &program->procedures[task]))
      continue;
    EACH (const int, caller, callers[task])
      if (!queued[*caller]) {
        queued[*caller] = true;
        PUSH(arena, pending, *caller);
      }
  }
}

typedef struct {
  double steps;
  int method;
} Ranked;

static int compare_ranked(const void *left, const void *right) {
  const Ranked *a = left;
  const Ranked *b = right;
  return a->steps != b->steps ? (a->steps > b->steps) - (a->steps < b->steps)
                              : a->method - b->method;
}

static void rank_routines(Arena *arena, const Program *program, Procedure *procedure) {
  Ranked *ranked = NEW(arena, Ranked, procedure->written.count);
  int count = 0;
  EACH (const int, method, procedure->written) {
    const Routine *routine = &program->routines[*method];
    if (query_cursor_count(&routine->entry) > procedure->cursor_count)
      procedure->cursor_count = query_cursor_count(&routine->entry);
    if (isfinite(routine->ops.items[0].rest.steps))
      ranked[count++] = (Ranked){routine->ops.items[0].rest.steps, *method};
  }
  qsort(ranked, (size_t)count, sizeof *ranked, compare_ranked);
  for (int i = 0; i < count; i++)
    PUSH(arena, procedure->cheapest_first, ranked[i].method);
}

void procedures_describe(Arena *arena, Program *program) {
  const Model *model = program->model;
  Recursion recursion = recursion_find(arena, model);
  Ints *tasks = NEW(arena, Ints, recursion.component_count);
  bool *grows_stack = NEW(arena, bool, recursion.component_count);
  Ints *callers = NEW(arena, Ints, model->tasks.count); // within the component
  bool *queued = NEW(arena, bool, model->tasks.count);
  for (int task = 0; task < model->tasks.count; task++) {
    int component = recursion.component[task];
    PUSH(arena, tasks[component], task);
    queued[task] = true;
    program->procedures[task].least = (Estimate){INFINITY, INFINITY};
    EACH (const int, method, program->procedures[task].written) {
      const Method *body = &model->methods.items[*method];
      const Op *end = &LAST(program->routines[*method].ops);
      EACH (const Step, step, body->steps)
        if (step->kind == STEP_CALL && !step->primitive &&
            recursion.component[step->callee] == component) {
          PUSH(arena, callers[step->callee], task);
          grows_stack[component] |= end[-1].step != step;
        }
    }
  }
  for (int component = 0; component < recursion.component_count; component++) {
    EACH (const int, task, tasks[component])
      PUSH(arena, program->bottom_up, *task);
    estimate_component(arena, program, tasks[component], callers, queued);
  }
  estimate_routine(program, &program->root);
  for (int task = 0; task < model->tasks.count; task++) {
    Procedure *procedure = &program->procedures[task];
    procedure->recursive = recursion.recursive[task];
    procedure->grows_stack = grows_stack[recursion.component[task]];
    rank_routines(arena, program, procedure);
  }
}
