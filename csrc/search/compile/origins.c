#include "search/compile/origins.h"

static const Mark *last_mark(const Method *method) {
  if (method->steps.count == 0 || LAST(method->steps).kind != STEP_MARK)
    return NULL;
  return LAST(method->steps).mark.method == NONE ? NULL : &LAST(method->steps).mark;
}

// Whether in each method, the mark's argument at `place` is what `term` stands for.
static bool always_is(const Model *model, Ints methods, int place, Term term) {
  EACH (const int, index, methods) {
    const Method *method = &model->methods.items[*index];
    Term meant = term_is_variable(term) ? method->task_args.items[term_variable(term)] : term;
    if (last_mark(method)->args.items[place] != meant)
      return false;
  }
  return true;
}

static Term find_argument(const Model *model, Ints methods, int place) {
  const Method *first = &model->methods.items[methods.items[0]];
  int arity = first->task_args.count;
  for (int i = 0; i < arity; i++) // the same place is the best guess among equals
    if (always_is(model, methods, place, term_of_variable((place + i) % arity)))
      return term_of_variable((place + i) % arity);
  Term term = last_mark(first)->args.items[place];
  return !term_is_variable(term) && always_is(model, methods, place, term) ? term : UNKNOWN_TERM;
}

// The mark that all the methods end with, but for its method and arguments; or NULL.
static const Mark *common_mark(const Model *model, Ints methods) {
  const Mark *common = NULL;
  EACH (const int, index, methods) {
    const Mark *mark = last_mark(&model->methods.items[*index]);
    if (!mark || (common && (common->task != mark->task || common->args.count != mark->args.count)))
      return NULL;
    common = mark;
  }
  return common;
}

static bool is_in_tree(const Model *model, Symbol task) {
  EACH (const Method, method, model->methods)
    EACH (const Step, step, method->steps)
      if (step->kind == STEP_MARK && step->mark.task == task)
        return true;
  EACH (const Action, action, model->actions)
    EACH (const Mark, mark, action->marks)
      if (mark->task == task)
        return true;
  return false;
}

static int count_calls(const Model *model, int task) {
  int count = 0;
  EACH (const Method, method, model->methods)
    EACH (const Step, step, method->steps)
      count += step->kind == STEP_CALL && !step->primitive && step->callee == task;
  return count;
}

// Finds the made-up tasks to which a form of the network hands all its work. A task without methods
// has no marks even if it is an original one.
static void find_networks(const Model *model, const Ints *methods, Origin *origins,
                          const Method *network) {
  const Step *step = network->steps.items;
  if (network->steps.count != 1 || step->kind != STEP_CALL || step->primitive)
    return;
  Origin *origin = &origins[step->callee];
  if (methods[step->callee].count == 0 || is_in_tree(model, origin->name) ||
      count_calls(model, step->callee) > (network->task != NONE))
    return;
  origin->is_network = true;
  if (methods[step->callee].count == 1)
    find_networks(model, methods, origins, &model->methods.items[methods[step->callee].items[0]]);
}

Origin *origins_find(Arena *arena, const Model *model) {
  Ints *methods = NEW(arena, Ints, model->tasks.count);
  for (int i = 0; i < model->methods.count; i++)
    PUSH(arena, methods[model->methods.items[i].task], i);
  Origin *origins = NEW(arena, Origin, model->tasks.count);
  for (int task = 0; task < model->tasks.count; task++) {
    const Task *own = &model->tasks.items[task];
    const Mark *mark = common_mark(model, methods[task]);
    origins[task].name = mark ? mark->task : own->name;
    for (int i = 0; i < (mark ? mark->args.count : own->parameters.count); i++)
      PUSH(arena, origins[task].args,
           mark ? find_argument(model, methods[task], i) : term_of_variable(i));
  }
  find_networks(model, methods, origins, &model->network);
  return origins;
}

const Mark *origins_own_mark(const Origin *origins, const Method *method) {
  const Mark *mark = method->task == NONE ? NULL : last_mark(method);
  return mark && mark->task == origins[method->task].name ? mark : NULL;
}

Symbol origins_method_name(const Origin *origins, const Method *method) {
  const Mark *mark = origins_own_mark(origins, method);
  return mark ? mark->method : method->name;
}

bool origins_is_network(const Origin *origins, const Method *method) {
  return method->task == NONE || origins[method->task].is_network;
}
