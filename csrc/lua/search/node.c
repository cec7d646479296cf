// A search node as Lua sees it. lua/systole/search/node.lua builds the public methods on these.
#include <limits.h>

#include "lua/plan.h"
#include "lua/search/object.h"
#include "plan/dead_end.h"

Names *search_names_of(SearchObject *self, const Model *model) {
  return &self->names[model != self->names[0].model];
}

const Origin *search_origins_of(SearchObject *self, const Model *model) {
  Names *names = search_names_of(self, model);
  if (!names->origins)
    names->origins = origins_find(&self->arena, model);
  return names->origins;
}

// An object is known by its original name, and else by its own.
static const Names *indexed_names(SearchObject *self, const Model *model) {
  Names *names = search_names_of(self, model);
  if (names->objects)
    return names;
  int count = model->symbols.keys.count;
  int *places = NEW(&self->arena, int, 2 * (size_t)count);
  for (size_t i = 0; i < 2 * (size_t)count; i++)
    places[i] = NONE;
  names->objects = places;
  names->predicates = places + count;
  for (int i = 0; i < model->objects.count; i++)
    names->objects[model->objects.items[i].name] = i;
  for (int i = model->objects.count - 1; i >= 0; i--)
    names->objects[model->objects.items[i].original] = i;
  for (int i = 0; i < model->predicates.count; i++)
    names->predicates[model->predicates.items[i].name] = i;
  return names;
}

static int find_name(lua_State *L, int index, const Model *model, const int *places) {
  size_t size;
  const char *name = luaL_checklstring(L, index, &size);
  Symbol symbol = interner_find(&model->symbols, name, size);
  return symbol == NONE ? NONE : places[symbol];
}

// node:_holds(predicate, args...) -> boolean | nil if the searched model has no such atom
static int holds(lua_State *L) {
  SearchNode node;
  SearchObject *owner = search_check_node(L, &node)->owner;
  const Names *names = indexed_names(owner, node.model);
  int predicate = find_name(L, 2, node.model, names->predicates);
  if (predicate == NONE)
    return 0;
  int arity = node.model->predicates.items[predicate].parameters.count;
  if (binding_spread(L, 3) != (lua_Unsigned)arity)
    return 0;
  int objects[MAX_ARITY];
  for (int i = 0; i < arity; i++)
    if ((objects[i] = find_name(L, i + 3, node.model, names->objects)) == NONE)
      return 0;
  lua_pushboolean(L, search_node_holds(&node, predicate, objects));
  return 1;
}

// node:_facts(predicate, list) appends each true fact's arguments
static int facts(lua_State *L) {
  SearchNode node;
  SearchObject *owner = search_check_node(L, &node)->owner;
  const Names *names = indexed_names(owner, node.model);
  int predicate = find_name(L, 2, node.model, names->predicates);
  luaL_argcheck(L, predicate != NONE, 2, "no such predicate");
  luaL_checktype(L, 3, LUA_TTABLE);
  int arity = node.model->predicates.items[predicate].parameters.count;
  int cursor = 0;
  for (const int *args; (args = search_node_next_fact(&node, predicate, &cursor));) {
    lua_createtable(L, arity, 0);
    for (int i = 0; i < arity; i++) {
      binding_push_name(L, node.model, node.model->objects.items[args[i]].original);
      lua_rawseti(L, -2, i + 1);
    }
    lua_rawseti(L, 3, (lua_Integer)lua_rawlen(L, 3) + 1);
  }
  return 0;
}

// node:_blame() -> a line for each false condition that stops the next step
static int blame(lua_State *L) {
  SearchNode node;
  search_check_node(L, &node);
  Text text = {.arena = binding_push_scratch(L)};
  explain_dead_end(&text, node.model, &node);
  binding_push_text(L, &text);
  return 1;
}

static int is_goal(lua_State *L) {
  SearchNode node;
  search_check_node(L, &node);
  lua_pushboolean(L, search_node_is_goal(&node));
  return 1;
}

// node:_estimate(number of the heuristic) -> number. A lane that meets a limit ends by itself.
static int estimate(lua_State *L) {
  SearchNode node;
  Held *held = search_check_node(L, &node);
  lua_Integer number = luaL_checkinteger(L, 2);
  luaL_argcheck(L, number > 0 && number < INT_MAX && search_heuristic((int)number - 1).name, 2,
                "no such heuristic");
  double value;
  held->owner->caller.L = L;
  SearchOutcome outcome = search_node_estimate(&node, (int)number - 1, &value);
  if (held->handle != LENT)
    search_raise_failure(L, held->owner, outcome);
  lua_pushnumber(L, value);
  return 1;
}

// node:_plan() -> plan, cost | nil if the marks form no tree
static int plan(lua_State *L) {
  Arena *scratch = binding_push_scratch(L);
  Plan *made = binding_push_plan(L);
  SearchNode node;
  Held *held = search_check_node(L, &node);
  held->owner->caller.L = L;
  SearchOutcome outcome = search_node_plan(&node, made);
  search_raise_failure(L, held->owner, outcome);
  if (outcome != SEARCH_FOUND)
    return 0;
  plan_number(made, scratch);
  lua_pushnumber(L, made->cost);
  return 2;
}

static void push_key(lua_State *L, Hash key) {
  char digits[2 * sizeof key];
  for (size_t i = 0; i < sizeof digits; i++)
    digits[i] = "0123456789abcdef"[((i % 2 ? key.high : key.low) >> (i / 2 * 4)) & 15];
  lua_pushlstring(L, digits, sizeof digits);
}

enum { KEY = 1, COST, DEPTH, LENGTH, CALL, TASK, METHOD, STEP, LANE, ORDERED, FIELD_END };

static void push_field(lua_State *L, int field) {
  SearchNode node;
  Held *held = search_check_node(L, &node);
  if (field == KEY)
    push_key(L, search_node_key(&node));
  else if (field == COST)
    lua_pushnumber(L, node.cost);
  else if (field == DEPTH || field == LENGTH)
    lua_pushinteger(L, field == DEPTH ? node.depth : node.length);
  else if (field == CALL)
    search_push_next_call(L, held->owner, &node);
  else if (field == TASK)
    search_push_task(L, held->owner, &node);
  else if (field == METHOD)
    search_push_method(L, held->owner, &node);
  else if (field == STEP)
    search_push_step(L, held, &node);
  else if (field == LANE)
    lua_pushstring(L, node.lane);
  else
    lua_pushboolean(L, node.model != held->owner->names[0].model);
}

// A member is a method, or the number of a field. The table of members complains of other names.
static int get_member(lua_State *L) {
  if (lua_getiuservalue(L, 1, 1) != LUA_TUSERDATA ||
      lua_getiuservalue(L, -1, MEMBERS_VALUE) != LUA_TTABLE)
    return luaL_error(L, "the nodes of this search have no members");
  lua_pushvalue(L, 2);
  if (lua_gettable(L, -2) == LUA_TNUMBER)
    push_field(L, (int)lua_tointeger(L, -1));
  return 1;
}

int search_list_members(lua_State *L) {
  static const char *const fields[] = {
      [KEY] = "key",   [COST] = "cost",       [DEPTH] = "depth",   [LENGTH] = "length",
      [CALL] = "call", [TASK] = "task",       [METHOD] = "method", [STEP] = "step",
      [LANE] = "lane", [ORDERED] = "_ordered"};
  static const luaL_Reg functions[] = {{"is_goal", is_goal},
                                       {"tasks", search_node_list_tasks},
                                       {"keep", search_node_keep},
                                       {"successors", search_node_successors},
                                       {"_is_dead_end", search_node_is_dead_end},
                                       {"_holds", holds},
                                       {"_facts", facts},
                                       {"_blame", blame},
                                       {"_estimate", estimate},
                                       {"_plan", plan},
                                       {NULL, NULL}};
  luaL_newlib(L, functions);
  for (int field = KEY; field < FIELD_END; field++) {
    lua_pushinteger(L, field);
    lua_setfield(L, -2, fields[field]);
  }
  return 1;
}

static int refuse_to_close(lua_State *L) {
  return luaL_error(L, "a search node cannot be closed");
}

static const luaL_Reg methods[] = {
    {"__index", get_member}, {"__close", refuse_to_close}, {NULL, NULL}};
static const BindingClass node_class = {.name = "systole.SearchNode",
                                        .size = sizeof(Held),
                                        .user_values = 1,
                                        .methods = methods,
                                        .release = search_release_held};

Held *search_push_node(lua_State *L, int index, SpaceKind kind) {
  index = lua_absindex(L, index);
  Held *held = binding_new(L, &node_class);
  *held = (Held){lua_touserdata(L, index), kind, NONE};
  lua_pushvalue(L, index);
  lua_setiuservalue(L, -2, 1);
  return held;
}

Held *search_check_node(lua_State *L, SearchNode *view) {
  Held *held = binding_check(L, 1, &node_class);
  SearchObject *owner = held->owner;
  if (held->handle == LENT && (!owner->lent || owner->polling))
    binding_raise(L, "usage",
                  "the node that a hook gets lasts only until the hook returns; node:keep() gives "
                  "one that lasts");
  if (held->handle == LENT) {
    *view = *owner->lent;
    return held;
  }
  if (owner->busy[held->kind] || owner->polling)
    binding_raise(L, "usage",
                  "this node's space is in the middle of a step, or an error has left it there");
  if (!owner->search || held->handle == NONE)
    binding_raise(L, "usage", "the search has ended");
  if (!space_view(search_space(owner->search, held->kind), held->handle, view))
    search_raise_failure(L, owner, SEARCH_OUT_OF_MEMORY);
  return held;
}
