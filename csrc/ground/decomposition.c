#include "ground/decomposition.h"

#include <limits.h>

#include "analysis/hierarchy.h"
#include "ground/instances.h"
#include "ground/operators.h"

typedef struct {
  Arena *arena;
  const Model *model;
  Grounder *grounder;
  Grounding *grounding;
  Decomposition *graph;
  Owner owner; // whose instances are being made
  int task;    // the call that they decompose
  Ints stack;
} Builder;

// What is made is also handed to the caller, which takes far longer than a look at a fact.
enum { WORK_PER_NUMBER = 8 };

// `key` has the callee and its arguments.
static int add_call(Builder *builder, const int *key, int size) {
  Decomposition *graph = builder->graph;
  int call = interner_add_ints(builder->arena, &graph->keys, key, size);
  if (call == graph->calls.count) {
    bool is_action = key[0] < builder->model->actions.count;
    bool can_run = is_action && operators_find_action(builder->grounding, key[0], key + 1) != NONE;
    PUSH(builder->arena, graph->calls, (GroundCall){.is_refinable = can_run});
    meter_charge(&builder->grounder->engine.meter, WORK_PER_NUMBER * (4 + size));
  }
  return call;
}

static void add_action(void *context, const Value *values) {
  Builder *builder = context;
  int key[MAX_ARITY + 1] = {builder->owner.index};
  int arity = builder->model->actions.items[key[0]].arity;
  for (int i = 0; i < arity; i++)
    key[i + 1] = values[i];
  int index = add_call(builder, key, arity + 1);
  GroundCall *call = &builder->graph->calls.items[index];
  call->is_kept = call->is_refinable;
}

static void add_method(void *context, const Value *values) {
  Builder *builder = context;
  Decomposition *graph = builder->graph;
  const Method *method = METHOD_OR_NETWORK(builder->model, builder->owner.index);
  int first = graph->numbers.count;
  for (int i = 0; i < method->variables.count; i++)
    if (!method->variables.items[i].quantified)
      PUSH(builder->arena, graph->numbers, values[i]);
  GroundMethod made = {builder->owner.index,
                       builder->task,
                       {first, graph->numbers.count - first},
                       .subtasks.first = graph->numbers.count};
  EACH (const Step, step, method->steps)
    if (step->kind == STEP_CALL) {
      int key[MAX_ARITY + 1];
      key[0] = callee_of_call(builder->model, step);
      terms_resolve(step->args, values, key + 1);
      int call = add_call(builder, key, step->args.count + 1);
      PUSH(builder->arena, graph->numbers, call);
      PUSH(builder->arena, graph->calls.items[call].users, graph->methods.count);
    }
  made.missing = made.subtasks.count = graph->numbers.count - made.subtasks.first;
  PUSH(builder->arena, graph->methods, made);
  meter_charge(&builder->grounder->engine.meter,
               WORK_PER_NUMBER * (8 + graph->numbers.count - first));
}

static void decompose_all(Builder *builder) {
  const Model *model = builder->model;
  Decomposition *graph = builder->graph;
  const Ints *methods_of = hierarchy_methods_by_task(builder->arena, model);
  builder->owner = (Owner){false, model->methods.count};
  builder->task = NONE;
  grounder_each(builder->grounder, builder->owner, (Terms){0}, NULL, add_method, builder);
  for (builder->task = 0; builder->task < graph->calls.count; builder->task++) {
    int key[MAX_ARITY + 1];
    memcpy(key, interner_key(&graph->keys, builder->task),
           interner_key_size(&graph->keys, builder->task));
    if (key[0] < model->actions.count)
      continue;
    graph->calls.items[builder->task].first_method = graph->methods.count;
    EACH (const int, method, methods_of[key[0] - model->actions.count]) {
      builder->owner.index = *method;
      grounder_each(builder->grounder, builder->owner, model->methods.items[*method].task_args,
                    key + 1, add_method, builder);
    }
    graph->calls.items[builder->task].methods_end = graph->methods.count;
  }
}

static void note_refinable(Builder *builder, const GroundMethod *method) {
  if (method->missing > 0 || method->task == NONE ||
      builder->graph->calls.items[method->task].is_refinable)
    return;
  builder->graph->calls.items[method->task].is_refinable = true;
  PUSH(builder->arena, builder->stack, method->task);
}

static void find_refinable(Builder *builder) {
  Decomposition *graph = builder->graph;
  for (int call = 0; call < graph->calls.count; call++)
    if (graph->calls.items[call].is_refinable)
      PUSH(builder->arena, builder->stack, call);
  EACH (const GroundMethod, method, graph->methods)
    note_refinable(builder, method);
  while (builder->stack.count > 0) {
    Ints users = graph->calls.items[builder->stack.items[--builder->stack.count]].users;
    EACH (const int, user, users) {
      graph->methods.items[*user].missing--;
      note_refinable(builder, &graph->methods.items[*user]);
    }
  }
}

static void keep_subtasks(Builder *builder, const GroundMethod *method) {
  Decomposition *graph = builder->graph;
  for (int i = 0; i < method->subtasks.count && method->missing == 0; i++) {
    int call = graph->numbers.items[method->subtasks.first + i];
    if (!graph->calls.items[call].is_kept)
      PUSH(builder->arena, builder->stack, call);
    graph->calls.items[call].is_kept = true;
  }
}

static void keep_reachable(Builder *builder) {
  const Decomposition *graph = builder->graph;
  EACH (const GroundMethod, method, graph->methods)
    if (method->task == NONE)
      keep_subtasks(builder, method);
  while (builder->stack.count > 0) {
    const GroundCall *call = &graph->calls.items[builder->stack.items[--builder->stack.count]];
    for (int method = call->first_method; method < call->methods_end; method++)
      keep_subtasks(builder, &graph->methods.items[method]);
  }
}

static void build(void *context) {
  Builder *builder = context;
  builder->grounding = grounding_new(&builder->grounder->engine, INT64_MAX, INT_MAX / 2);
  if (grounding_advance(builder->grounding, INT64_MAX) != GROUNDING_READY)
    grounder_give_up(builder->grounder);
  builder->graph->facts = &builder->grounding->state;
  grounder_require(builder->grounder, &builder->grounding->state);
  if (builder->model->classical) {
    for (builder->owner = (Owner){true, 0}; builder->owner.index < builder->model->actions.count;
         builder->owner.index++)
      grounder_each(builder->grounder, builder->owner, (Terms){0}, NULL, add_action, builder);
    return;
  }
  decompose_all(builder);
  find_refinable(builder);
  keep_reachable(builder);
}

bool decomposition_find(Arena *arena, const Model *model, int64_t work, Decomposition *graph) {
  *graph = (Decomposition){0};
  Builder builder = {arena, model, grounder_new(arena, model), .graph = graph};
  return grounder_try(builder.grounder, work, build, &builder);
}
