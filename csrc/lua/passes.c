// Describes the C passes to Lua, and runs them.
#include "ir/copy.h"
#include "ir/pass.h"
#include "lua/binding.h"

#include <limits.h>

static const Pass *const passes[] = {&typredicate_pass, &pullup_pass, &dejavu_pass, &linearize_pass,
                                     NULL};

static int count_options(const Pass *pass) {
  int count = 0;
  while (count < MAX_PASS_OPTIONS && pass->options[count].name)
    count++;
  return count;
}

// As a Lua pass would declare it.
static void push_option(lua_State *L, const Option *option) {
  lua_newtable(L);
  lua_pushstring(L, option->description);
  lua_setfield(L, -2, "description");
  switch (option->kind) {
  case OPTION_BOOLEAN:
    lua_pushboolean(L, option->initial);
    break;
  case OPTION_INTEGER:
    lua_pushinteger(L, option->least);
    lua_setfield(L, -2, "min");
    lua_pushinteger(L, INT_MAX);
    lua_setfield(L, -2, "max");
    lua_pushinteger(L, option->initial);
    break;
  case OPTION_CHOICE:
    lua_newtable(L);
    for (int i = 0; option->choices[i]; i++) {
      lua_pushstring(L, option->choices[i]);
      lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "choices");
    lua_pushstring(L, option->choices[option->initial]);
    break;
  }
  lua_setfield(L, -2, "default");
}

// Reads the value on top of the stack.
static int check_option(lua_State *L, const Option *option) {
  if (option->kind == OPTION_BOOLEAN)
    return lua_toboolean(L, -1);
  if (option->kind == OPTION_CHOICE)
    return luaL_checkoption(L, -1, NULL, option->choices);
  lua_Integer value = luaL_checkinteger(L, -1);
  luaL_argcheck(L, value >= 0 && value <= INT_MAX, 2, "an option is out of range");
  return (int)value;
}

static void push_relied(lua_State *L, const Model *before, const Word *relied) {
  lua_newtable(L);
  for (int i = 0; i < before->predicates.count; i++)
    if (!relied || bitset_has(relied, i)) {
      lua_pushboolean(L, true);
      lua_setfield(L, -2, model_name(before, before->predicates.items[i].name));
    }
}

// Pushes a list of `{ whole, part, column, class, classes }`, with the classes packed in a string.
static void push_moves(lua_State *L, const PassRun *run) {
  lua_createtable(L, run->moves.count, 0);
  lua_newtable(L); // the strings, as the parts of a predicate share them
  for (int i = 0; i < run->moves.count; i++) {
    const MoveRule *rule = &run->moves.items[i];
    lua_createtable(L, 0, 5);
    binding_push_name(L, run->model, rule->whole);
    lua_setfield(L, -2, "whole");
    binding_push_name(L, run->model, rule->part);
    lua_setfield(L, -2, "part");
    lua_pushinteger(L, rule->column + 1);
    lua_setfield(L, -2, "column");
    lua_pushinteger(L, rule->class);
    lua_setfield(L, -2, "class");
    if (lua_rawgetp(L, -2, rule->classes) == LUA_TNIL) {
      lua_pop(L, 1);
      lua_pushlstring(L, (const char *)rule->classes, run->model->objects.count * sizeof(int));
      lua_pushvalue(L, -1);
      lua_rawsetp(L, -4, rule->classes);
    }
    lua_setfield(L, -2, "classes");
    lua_rawseti(L, -3, i + 1);
  }
  lua_pop(L, 1);
}

// transform(ir, options) -> a new ir, counters, the set of predicates relied on, moves
static int transform(lua_State *L) {
  const Pass *pass = lua_touserdata(L, lua_upvalueindex(1));
  const Model *model = binding_check_model(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  PassRun run = {0};
  for (int i = 0; i < count_options(pass); i++) {
    lua_getfield(L, 2, pass->options[i].name);
    run.options[i] = check_option(L, &pass->options[i]);
    lua_pop(L, 1);
  }
  run.scratch = binding_push_scratch(L);
  run.model = binding_push_model(L);
  model_copy(run.model, model);
  pass->run(&run);
  lua_newtable(L);
  for (int i = 0; i < MAX_PASS_COUNTERS && pass->counters[i]; i++) {
    lua_pushinteger(L, run.counters[i]);
    lua_setfield(L, -2, pass->counters[i]);
  }
  push_relied(L, model, run.relied);
  push_moves(L, &run);
  return 4;
}

static void push_pass(lua_State *L, const Pass *pass) {
  lua_newtable(L);
  lua_pushstring(L, pass->description);
  lua_setfield(L, -2, "description");
  lua_newtable(L);
  for (int i = 0; i < count_options(pass); i++) {
    push_option(L, &pass->options[i]);
    lua_setfield(L, -2, pass->options[i].name);
  }
  lua_setfield(L, -2, "options");
  lua_pushlightuserdata(L, (void *)pass);
  lua_pushcclosure(L, transform, 1);
  lua_setfield(L, -2, "transform");
}

// core.passes[name] = { description =, options =, transform = }
void bind_passes(lua_State *L) {
  lua_newtable(L);
  for (const Pass *const *pass = passes; *pass; pass++) {
    push_pass(L, *pass);
    lua_setfield(L, -2, (*pass)->name);
  }
  lua_setfield(L, -2, "passes");
}
