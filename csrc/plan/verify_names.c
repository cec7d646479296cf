#include "plan/verify_names.h"

// The plan's symbols, grouped by their spelling in lower case.
typedef struct {
  const Plan *plan;
  Text buffer;
  Interner folded;
  int *group; // by symbol
} Spellings;

static void fold(Text *buffer, const char *name) {
  buffer->bytes.count = 0;
  text_add(buffer, name);
  EACH (char, c, buffer->bytes)
    if (*c >= 'A' && *c <= 'Z')
      *c += 'a' - 'A';
}

static Spellings spellings_of(Arena *arena, const Plan *plan) {
  int count = plan->symbols.keys.count;
  Spellings spellings = {plan, .buffer.arena = arena, .group = NEW(arena, int, count)};
  for (int symbol = 0; symbol < count; symbol++) {
    fold(&spellings.buffer, plan_name(plan, symbol));
    spellings.group[symbol] = interner_add(arena, &spellings.folded, spellings.buffer.bytes.items,
                                           (size_t)spellings.buffer.bytes.count);
  }
  return spellings;
}

// For each symbol of the plan, the index of the name that it spells, or NONE. An exact spelling
// wins over one in another letter case.
static int *look_up(Spellings *spellings, const Model *model, Ints names) {
  const Interner *symbols = &spellings->plan->symbols;
  Text *buffer = &spellings->buffer;
  int *by_symbol = NEW(buffer->arena, int, symbols->keys.count);
  int *by_group = NEW(buffer->arena, int, symbols->keys.count);
  for (int i = 0; i < symbols->keys.count; i++)
    by_symbol[i] = by_group[i] = NONE;
  for (int i = names.count - 1; i >= 0; i--) {
    const char *name = model_name(model, names.items[i]);
    fold(buffer, name);
    int group = interner_find(&spellings->folded, buffer->bytes.items, (size_t)buffer->bytes.count);
    if (group == NONE)
      continue;
    by_group[group] = i;
    int symbol = interner_find(symbols, name, strlen(name));
    if (symbol != NONE)
      by_symbol[symbol] = i;
  }
  for (int symbol = 0; symbol < symbols->keys.count; symbol++)
    if (by_symbol[symbol] == NONE)
      by_symbol[symbol] = by_group[spellings->group[symbol]];
  return by_symbol;
}

static bool reject_name(Verifier *verifier, int node, const char *kind, int symbol) {
  text_format(verifier_reject(verifier, node), "there is no %s %s", kind,
              plan_name(verifier->plan, symbol));
  return false;
}

static bool check_object(Verifier *verifier, int node, int symbol, int type) {
  const Model *model = verifier->model;
  if (verifier->objects[symbol] == NONE)
    return reject_name(verifier, node, "object", symbol);
  if (bitset_has(world_members(verifier->solver.world, type), verifier->objects[symbol]))
    return true;
  text_format(verifier_reject(verifier, node), "%s is not of type %s",
              plan_name(verifier->plan, symbol), model_name(model, model->types.items[type].name));
  return false;
}

static bool reject_count(Text *why, int expected, int given) {
  text_format(why, "takes %d argument%s, not %d", expected, expected == 1 ? "" : "s", given);
  return false;
}

static bool check_arguments(Verifier *verifier, int node, const Variable *parameters, int arity) {
  const PlanNode *call = &verifier->plan->nodes.items[node];
  if (call->arg_count != arity) {
    Text *why = verifier_reject(verifier, node);
    text_add(why, "it ");
    return reject_count(why, arity, call->arg_count);
  }
  for (int i = 0; i < arity; i++)
    if (!check_object(verifier, node, plan_arg(verifier->plan, call, i), parameters[i].type))
      return false;
  return true;
}

static bool check_method_arguments(Verifier *verifier, int node) {
  if (!plan_has_method_args(verifier->plan))
    return true;
  const Method *method = verifier_method(verifier, node);
  Ints args = plan_method_args(verifier->plan, node);
  int arity = 0;
  EACH (const Variable, variable, method->variables)
    arity += !variable->quantified;
  if (args.count != arity)
    return reject_count(verifier_reject_method(verifier, node), arity, args.count);
  int index = 0;
  EACH (const Variable, variable, method->variables)
    if (!variable->quantified && !check_object(verifier, node, args.items[index++], variable->type))
      return false;
  return true;
}

static bool resolve_action(Verifier *verifier, int node, const int *actions) {
  int symbol = verifier->plan->nodes.items[node].task;
  if (actions[symbol] == NONE)
    return reject_name(verifier, node, "action", symbol);
  verifier->nodes[node] = (Resolved){.callee = actions[symbol], .method = NONE};
  const Action *action = &verifier->model->actions.items[actions[symbol]];
  return check_arguments(verifier, node, action->variables.items, action->arity);
}

static bool resolve_task(Verifier *verifier, int node, const int *tasks, const int *methods) {
  const Model *model = verifier->model;
  const PlanNode *call = &verifier->plan->nodes.items[node];
  Resolved resolved = {.callee = tasks[call->task], .method = methods[call->method]};
  if (resolved.callee == NONE)
    return reject_name(verifier, node, "compound task", call->task);
  if (resolved.method == NONE)
    return reject_name(verifier, node, "method", call->method);
  verifier->nodes[node] = resolved;
  int task = model->methods.items[resolved.method].task;
  if (task != resolved.callee) {
    text_format(verifier_reject(verifier, node), "method %s is for task %s",
                plan_name(verifier->plan, call->method),
                model_name(model, model->tasks.items[task].name));
    return false;
  }
  const Variables *parameters = &model->tasks.items[task].parameters;
  return check_arguments(verifier, node, parameters->items, parameters->count) &&
         check_method_arguments(verifier, node);
}

bool verify_names(Verifier *verifier, bool with_tree) {
  const Model *model = verifier->model;
  Arena *arena = verifier->arena;
  Ints object_names = {0}, action_names = {0}, task_names = {0}, method_names = {0};
  EACH (const Object, object, model->objects)
    PUSH(arena, object_names, object->original);
  EACH (const Action, action, model->actions)
    PUSH(arena, action_names, action->name);
  EACH (const Task, task, model->tasks)
    PUSH(arena, task_names, task->name);
  EACH (const Method, method, model->methods)
    PUSH(arena, method_names, method->name);

  Spellings spellings = spellings_of(arena, verifier->plan);
  verifier->objects = look_up(&spellings, model, object_names);
  const int *actions = look_up(&spellings, model, action_names);
  const int *tasks = look_up(&spellings, model, task_names);
  const int *methods = look_up(&spellings, model, method_names);
  EACH (const int, node, verifier->preorder)
    if (verifier->plan->nodes.items[*node].method == NONE
            ? !resolve_action(verifier, *node, actions)
            : !resolve_task(verifier, *node, tasks, methods))
      return false;
  return !with_tree || check_method_arguments(verifier, NONE);
}
