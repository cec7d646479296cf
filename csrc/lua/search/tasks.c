// The tasks of a search node as Lua tables, in the names of the original model.
#include "lua/search/object.h"

// Pushes `{ name =, args = {} }`, and above it `args` once more.
static void begin_call(lua_State *L, const Model *model, Symbol name, int arity) {
  lua_createtable(L, 0, 4);
  binding_push_name(L, model, name);
  lua_setfield(L, -2, "name");
  lua_createtable(L, arity, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -3, "args");
}

// `args` are over the variables of the node's method, or over `given` if that is not NULL.
static void push_call(lua_State *L, const SearchNode *node, Symbol name, Terms args,
                      const Term *given) {
  const Model *model = node->model;
  begin_call(L, model, name, args.count);
  for (int i = 0; i < args.count; i++) {
    Term term = args.items[i];
    if (given && term == UNKNOWN_TERM) {
      lua_pushliteral(L, "?");
    } else {
      term = given && term_is_variable(term) ? given[term_variable(term)] : term;
      int object = term_is_variable(term) ? node->bindings[term_variable(term)] : term;
      binding_push_name(L, model,
                        object >= 0 ? model->objects.items[object].original
                                    : node->method->variables.items[term_variable(term)].name);
    }
    lua_rawseti(L, -2, i + 1);
  }
  lua_pop(L, 1);
}

// An action that a pass has fused from several shows as the first.
static void push_step_call(lua_State *L, SearchObject *self, const SearchNode *node) {
  const Step *step = node->step;
  if (!step->primitive) {
    const Origin *origin = &search_origins_of(self, node->model)[step->callee];
    push_call(L, node, origin->name, origin->args,
              step->args.items ? step->args.items : &(Term){0});
    return;
  }
  const Action *action = &node->model->actions.items[step->callee];
  EACH (const Mark, mark, action->marks)
    if (mark->method == NONE) {
      push_call(L, node, mark->task, mark->args, step->args.items);
      return;
    }
  push_call(L, node, action->name, step->args, NULL);
}

bool search_is_before_network(SearchObject *self, const SearchNode *node) {
  const Step *step = node->step;
  return step && step->kind == STEP_CALL && !step->primitive &&
         search_origins_of(self, node->model)[step->callee].is_network;
}

void search_push_next_call(lua_State *L, SearchObject *self, const SearchNode *node) {
  if (node->step && node->step->kind == STEP_CALL && !search_is_before_network(self, node)) {
    push_step_call(L, self, node);
  } else if (search_node_has_choice(node)) {
    lua_pushcfunction(L, search_node_list_tasks);
    lua_pushvalue(L, 1);
    lua_call(L, 1, 1);
    lua_rawgeti(L, -1, 1);
  } else {
    lua_pushnil(L);
  }
}

void search_push_task(lua_State *L, SearchObject *self, const SearchNode *node) {
  const Method *method = node->method;
  const Origin *origins = search_origins_of(self, node->model);
  const Mark *mark = origins_own_mark(origins, method);
  if (mark)
    push_call(L, node, mark->task, mark->args, NULL);
  else if (!origins_is_network(origins, method))
    push_call(L, node, node->model->tasks.items[method->task].name, method->task_args, NULL);
  else
    lua_pushnil(L);
}

void search_push_method(lua_State *L, SearchObject *self, const SearchNode *node) {
  const Origin *origins = search_origins_of(self, node->model);
  if (origins_is_network(origins, node->method))
    lua_pushnil(L);
  else
    binding_push_name(L, node->model, origins_method_name(origins, node->method));
}

void search_push_step(lua_State *L, const Held *held, const SearchNode *node) {
  SearchObject *self = held->owner;
  SearchNode after;
  bool was_checked = held->handle != LENT &&
                     space_was_checked(search_space(self->search, held->kind), held->handle);
  if (!was_checked && !search_node_last_step(node, &after)) {
    lua_pushnil(L);
    return;
  }
  if (was_checked ||
      (!after.step && origins_is_network(search_origins_of(self, node->model), after.method))) {
    lua_createtable(L, 0, 1);
    lua_pushliteral(L, "check");
  } else if (after.step) {
    push_step_call(L, self, &after);
    lua_pushliteral(L, "apply");
  } else {
    search_push_task(L, self, &after);
    search_push_method(L, self, &after);
    lua_setfield(L, -2, "method");
    lua_pushliteral(L, "decompose");
  }
  lua_setfield(L, -2, "kind");
}

// Pushes a list with a name for each variable. One whose name is taken gets a number.
static void push_variables(lua_State *L, const Model *model, Ints variables) {
  lua_createtable(L, variables.count, 0);
  for (int i = 0; i < variables.count; i++) {
    const char *name = variables.items[i] == NONE ? "?" : model_name(model, variables.items[i]);
    lua_Integer uses = lua_getfield(L, -1, name) == LUA_TNIL ? 1 : lua_tointeger(L, -1) + 1;
    lua_pushinteger(L, uses);
    lua_setfield(L, -3, name);
    lua_pushfstring(L, uses == 1 ? "%s" : "%s#%I", name, uses);
    lua_rawseti(L, -3, i + 1);
    lua_pop(L, 1);
  }
}

static void push_ordering(lua_State *L, const TaskNetwork *network) {
  lua_createtable(L, network->ordering.count, 0);
  for (int i = 0; i < network->ordering.count; i++) {
    lua_createtable(L, 2, 0);
    lua_pushinteger(L, network->ordering.items[i].before + 1);
    lua_rawseti(L, -2, 1);
    lua_pushinteger(L, network->ordering.items[i].after + 1);
    lua_rawseti(L, -2, 2);
    lua_rawseti(L, -2, i + 1);
  }
}

// node:tasks() -> a list of { name, args, primitive }, with `ordering` if it is partial
int search_node_list_tasks(lua_State *L) {
  SearchNode node;
  SearchObject *self = search_check_node(L, &node)->owner;
  const Model *model = node.model;
  const Origin *origins = search_origins_of(self, model);
  TaskNetwork network = search_node_tasks(&node, binding_push_scratch(L), origins);
  push_variables(L, model, network.variables);
  int variables = lua_gettop(L);
  lua_createtable(L, network.tasks.count, 0);
  for (int i = 0; i < network.tasks.count; i++) {
    const OpenTask *task = &network.tasks.items[i];
    begin_call(L, model, task->name, task->args.count);
    for (int j = 0; j < task->args.count; j++) {
      Term term = task->args.items[j];
      if (term_is_variable(term))
        lua_rawgeti(L, variables, term_variable(term) + 1);
      else
        binding_push_name(L, model, model->objects.items[term].original);
      lua_rawseti(L, -2, j + 1);
    }
    lua_pop(L, 1);
    lua_pushboolean(L, task->primitive);
    lua_setfield(L, -2, "primitive");
    lua_rawseti(L, -2, i + 1);
  }
  if (network.partially_ordered) {
    push_ordering(L, &network);
    lua_setfield(L, -2, "ordering");
  }
  return 1;
}
