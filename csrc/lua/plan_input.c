// Makes plans from text, and from nodes that Lua gives.
#include <limits.h>

#include "lua/plan.h"
#include "plan/read.h"

// core.read_plan(text) -> plan | nil, why, line, and for a malformed text a position or 0
static int read_plan(lua_State *L) {
  size_t size;
  const char *text = luaL_checklstring(L, 1, &size);
  ReadFault fault = {.message.arena = binding_push_scratch(L)};
  ReadOutcome outcome = plan_read(binding_push_plan(L), text, size, &fault);
  if (outcome == READ_DONE)
    return 1;
  lua_pushnil(L);
  binding_push_text(L, &fault.message);
  lua_pushinteger(L, fault.line);
  if (outcome == READ_NO_FOREST)
    return 3;
  lua_pushinteger(L, fault.line ? (lua_Integer)fault.offset + 1 : 0);
  return 4;
}

static int symbol_at(lua_State *L, int index, Plan *plan) {
  size_t size;
  const char *name = luaL_checklstring(L, index, &size);
  return interner_add(&plan->arena, &plan->symbols, name, size);
}

static int pop_count(lua_State *L, int most) {
  int is_integer;
  lua_Integer count = lua_tointegerx(L, -1, &is_integer);
  if (!is_integer || count < 1 || count > most)
    binding_raise(L, "usage", "expected a position from 1 to %d", most);
  lua_pop(L, 1);
  return (int)count;
}

static void order_actions(lua_State *L, int order, Plan *plan, Arena *scratch) {
  Ints leaves;
  COPY_VEC(scratch, leaves, plan->actions);
  for (int i = 0; i < leaves.count; i++) {
    lua_rawgeti(L, order, i + 1);
    int *leaf = &leaves.items[pop_count(L, leaves.count) - 1];
    if (*leaf == NONE)
      binding_raise(L, "usage", "an action can run only once");
    plan->actions.items[i] = *leaf;
    *leaf = NONE;
  }
}

static void add_notes(lua_State *L, int notes, Plan *plan) {
  Arena *arena = &plan->arena;
  for (int node = 0; node <= plan->nodes.count; node++) {
    PUSH(arena, plan->method_args, plan->args.count);
    if (lua_rawgeti(L, notes, node + 1) != LUA_TTABLE)
      binding_raise(L, "usage", "each node needs a note");
    lua_rawgeti(L, -1, 1);
    plan->root_place = pop_count(L, INT_MAX);
    PUSH(arena, plan->places, plan->root_place);
    for (int i = 2; lua_rawgeti(L, -1, i) != LUA_TNIL || i == 2; i++, lua_pop(L, 1)) {
      int symbol = symbol_at(L, -1, plan);
      ints_append(arena, i == 2 ? &plan->labels : &plan->args, &symbol, 1);
    }
    lua_pop(L, 2);
  }
  PUSH(arena, plan->method_args, plan->args.count);
}

// core.build_plan(next [, order [, notes]]) -> plan. Each call of `next` gives a node in postfix
// order, as name, method or nil, number of children, args...; at the end it gives nothing. `order`
// lists the leaves, counted from the left, as they are executed. For the HDDL format, `notes` has
// `{ position, label, method's args... }` for each node, and then for the roots.
static int build_plan(lua_State *L) {
  lua_settop(L, 3);
  bool has_order = lua_istable(L, 2), has_notes = lua_istable(L, 3);
  Arena *scratch = binding_push_scratch(L);
  Plan *plan = binding_push_plan(L);
  int base = lua_gettop(L);
  for (Ints args = {0};; args.count = 0) {
    lua_settop(L, base);
    lua_pushvalue(L, 1);
    lua_call(L, 0, LUA_MULTRET);
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    binding_allocator(L);
    if (lua_gettop(L) == base)
      break;
    for (int i = base + 4; i <= lua_gettop(L); i++)
      PUSH(scratch, args, symbol_at(L, i, plan));
    int method = lua_isnoneornil(L, base + 2) ? NONE : symbol_at(L, base + 2, plan);
    lua_Integer children = luaL_checkinteger(L, base + 3);
    if (children < 0 || children > (method == NONE ? 0 : plan->roots.count))
      binding_raise(L, "usage", "only a node with a method has children");
    plan_append(plan, symbol_at(L, base + 1, plan), method, args.items, args.count, (int)children);
  }
  if (has_order)
    order_actions(L, 2, plan, scratch);
  if (has_notes)
    add_notes(L, 3, plan);
  plan_number(plan, scratch);
  return 1;
}

void bind_plan(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"read_plan", read_plan}, {"build_plan", build_plan}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
