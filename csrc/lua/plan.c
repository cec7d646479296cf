#include "lua/plan.h"

#include "lua/facts.h"
#include "plan/print.h"
#include "plan/print_derived.h"
#include "plan/verify.h"

static void push_symbol(lua_State *L, const Plan *plan, int symbol) {
  lua_pushlstring(L, plan_name(plan, symbol), interner_key_size(&plan->symbols, symbol));
}

// Pushes `{ id =, name =, args =, method = }`.
static void push_node(lua_State *L, const Plan *plan, int index) {
  const PlanNode *node = &plan->nodes.items[index];
  lua_createtable(L, 0, node->method == NONE ? 3 : 5);
  lua_pushinteger(L, plan->ids.items[index]);
  lua_setfield(L, -2, "id");
  push_symbol(L, plan, node->task);
  lua_setfield(L, -2, "name");
  lua_createtable(L, node->arg_count, 0);
  for (int i = 0; i < node->arg_count; i++) {
    push_symbol(L, plan, plan_arg(plan, node, i));
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "args");
  if (node->method != NONE) {
    push_symbol(L, plan, node->method);
    lua_setfield(L, -2, "method");
  }
}

// plan:actions() -> nodes
static int actions(lua_State *L) {
  const Plan *plan = binding_check_plan(L, 1);
  lua_createtable(L, plan->actions.count, 0);
  for (int i = 0; i < plan->actions.count; i++) {
    push_node(L, plan, plan->actions.items[i]);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

// Pushes a list of the tables that the table at `tables` has for these nodes.
static void push_list(lua_State *L, int tables, Ints nodes, int first, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_rawgeti(L, tables, nodes.items[first + i] + 1);
    lua_rawseti(L, -2, i + 1);
  }
}

// plan:tree() -> roots
static int tree(lua_State *L) {
  const Plan *plan = binding_check_plan(L, 1);
  Ints order = plan_preorder(binding_push_scratch(L), plan);
  lua_createtable(L, plan->nodes.count, 0);
  int tables = lua_gettop(L);
  for (int i = order.count - 1; i >= 0; i--) {
    const PlanNode *node = &plan->nodes.items[order.items[i]];
    push_node(L, plan, order.items[i]);
    if (node->method != NONE) {
      push_list(L, tables, plan->children, node->first_child, node->child_count);
      lua_setfield(L, -2, "children");
    }
    lua_rawseti(L, tables, order.items[i] + 1);
  }
  push_list(L, tables, plan->roots, 0, plan->roots.count);
  return 1;
}

static int length(lua_State *L) {
  lua_pushinteger(L, binding_check_plan(L, 1)->actions.count);
  return 1;
}

// plan:is_sequential() -> whether the actions run in the order of the leaves
static int is_sequential(lua_State *L) {
  const Plan *plan = binding_check_plan(L, 1);
  lua_pushboolean(L, plan_is_sequential(plan, plan_preorder(binding_push_scratch(L), plan)));
  return 1;
}

static int flatten(lua_State *L) {
  plan_flatten(binding_check_plan(L, 1));
  return 0;
}

// plan:print_ipc() -> text
static int print_ipc(lua_State *L) {
  const Plan *plan = binding_check_plan(L, 1);
  Text text = {.arena = binding_push_scratch(L)};
  plan_print_ipc(&text, plan);
  binding_push_text(L, &text);
  return 1;
}

// plan:print_actions([model]) -> text without the model's hidden actions
static int print_actions(lua_State *L) {
  const Model *model = lua_isnoneornil(L, 2) ? NULL : binding_check_model(L, 2);
  const Plan *plan = binding_check_plan(L, 1);
  Text text = {.arena = binding_push_scratch(L)};
  Interner hidden = {0};
  for (int i = 0; model && i < model->actions.count; i++) {
    const char *name = model_name(model, model->actions.items[i].name);
    if (model->actions.items[i].hidden)
      interner_add(text.arena, &hidden, name, strlen(name));
  }
  plan_print_actions(&text, plan, &hidden);
  binding_push_text(L, &text);
  return 1;
}

// Pushes the facts that the action at `time` added or deleted, each as `{ predicate, args... }`.
static void push_facts(lua_State *L, const World *world, int time, bool added) {
  const Model *model = world->model;
  lua_newtable(L);
  lua_Integer count = 0;
  for (int i = world->log_sizes.items[time]; i < world->log_sizes.items[time + 1]; i++) {
    Change change = world->log.items[i];
    if (change.added != added)
      continue;
    const Predicate *predicate = &model->predicates.items[change.predicate];
    const int *objects = world_fact(world, change.predicate, change.fact);
    lua_createtable(L, predicate->parameters.count + 1, 0);
    binding_push_name(L, model, predicate->name);
    lua_rawseti(L, -2, 1);
    for (int j = 0; j < predicate->parameters.count; j++) {
      binding_push_name(L, model, model->objects.items[objects[j]].original);
      lua_rawseti(L, -2, j + 2);
    }
    lua_rawseti(L, -2, ++count);
  }
}

static void push_changes(lua_State *L, const World *world) {
  lua_createtable(L, world->log_sizes.count - 1, 0);
  for (int time = 0; time + 1 < world->log_sizes.count; time++) {
    lua_createtable(L, 0, 2);
    push_facts(L, world, time, true);
    lua_setfield(L, -2, "added");
    push_facts(L, world, time, false);
    lua_setfield(L, -2, "deleted");
    lua_rawseti(L, -2, time + 1);
  }
}

static void push_verdict(lua_State *L, const Verification *result) {
  static const char *const verdicts[] = {
      [VERDICT_VALID] = "valid", [VERDICT_INVALID] = "invalid", [VERDICT_UNDECIDED] = "undecided"};
  lua_pushstring(L, verdicts[result->verdict]);
}

// Pushes the message, and its place or nil.
static int push_why(lua_State *L, const Verification *result) {
  binding_push_text(L, &result->why);
  if (result->place > 0)
    lua_pushinteger(L, result->place);
  else
    lua_pushnil(L);
  return 2;
}

// plan:verify(model, with_changes) -> "valid", cost, changes [, warning, place] | verdict, why,
// place
static int verify(lua_State *L) {
  const Model *model = binding_check_model(L, 2);
  Plan *plan = binding_check_plan(L, 1);
  bool with_changes = lua_toboolean(L, 3);
  Verification result = plan_verify(binding_push_scratch(L), model, plan);
  push_verdict(L, &result);
  if (result.verdict != VERDICT_VALID)
    return 1 + push_why(L, &result);
  lua_pushnumber(L, result.cost);
  if (with_changes)
    push_changes(L, &result.world);
  else
    lua_pushnil(L);
  return 3 + (result.misordered ? push_why(L, &result) : 0);
}

// plan:print_derived(model, as_hddl) -> "valid", text | verdict, why, place
// If not `as_hddl`, it is the IPC format with subtasks in an order that their method allows.
static int print_derived(lua_State *L) {
  const Model *model = binding_check_model(L, 2);
  Plan *plan = binding_check_plan(L, 1);
  bool as_hddl = lua_toboolean(L, 3);
  Text text = {.arena = binding_push_scratch(L)};
  Verification result = plan_derive(text.arena, model, plan);
  push_verdict(L, &result);
  if (result.verdict != VERDICT_VALID)
    return 1 + push_why(L, &result);
  if (as_hddl)
    plan_print_hddl(&text, plan, model, result.derivations);
  else if (result.derivations && (result.misordered || plan_has_method_args(plan)))
    plan_print_ipc_sorted(&text, plan, result.derivations);
  else
    plan_print_ipc(&text, plan);
  binding_push_text(L, &text);
  return 2;
}

// plan:state_after(model [, count]) -> the facts after the first actions, or all | nil, why, place
static int state_after(lua_State *L) {
  const Model *model = binding_check_model(L, 2);
  Plan prefix = *binding_check_plan(L, 1);
  lua_Integer count = luaL_optinteger(L, 3, prefix.actions.count);
  if (count < 0 || count > prefix.actions.count)
    binding_raise(L, "usage", "expected a number of actions from 0 to %d", prefix.actions.count);
  prefix.actions.count = (int)count;
  Verification result = plan_execute(binding_push_scratch(L), model, &prefix);
  if (result.verdict != VERDICT_VALID) {
    lua_pushnil(L);
    return 1 + push_why(L, &result);
  }
  Model reached = world_as_model(&result.world);
  facts_push_initial_state(L, &reached);
  return 1;
}

static const luaL_Reg methods[] = {{"actions", actions},
                                   {"tree", tree},
                                   {"__len", length},
                                   {"is_sequential", is_sequential},
                                   {"flatten", flatten},
                                   {"print_ipc", print_ipc},
                                   {"print_actions", print_actions},
                                   {"print_derived", print_derived},
                                   {"verify", verify},
                                   {"state_after", state_after},
                                   {NULL, NULL}};
static const BindingClass plan_class = {.name = "systole.PlanData",
                                        .size = sizeof(Plan),
                                        .methods = methods,
                                        .release = binding_release_arena};

Plan *binding_check_plan(lua_State *L, int index) {
  return binding_check(L, index, &plan_class);
}

Plan *binding_push_plan(lua_State *L) {
  Plan *plan = binding_new(L, &plan_class);
  plan->arena.allocator = binding_allocator(L);
  return plan;
}
