// Grounding by names, for lua/systole/grounding.lua.
#include <stdlib.h>

#include "analysis/hierarchy.h"
#include "ground/decomposition.h"
#include "ground/instances.h"
#include "lua/binding.h"

static void push_objects(lua_State *L, const Model *model, const int *objects, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    binding_push_name(L, model, model->objects.items[objects[i]].name);
    lua_rawseti(L, -2, i + 1);
  }
}

// Pushes `{ name, args }`, and appends it to the list at `list`.
static void push_entry(lua_State *L, int list, const Model *model, Symbol name, const int *args,
                       int count) {
  lua_createtable(L, 0, 2);
  binding_push_name(L, model, name);
  lua_setfield(L, -2, "name");
  push_objects(L, model, args, count);
  lua_setfield(L, -2, "args");
  lua_pushvalue(L, -1);
  lua_rawseti(L, list, (lua_Integer)lua_rawlen(L, list) + 1);
}

// Places on the stack.
enum { FACTS = 4, ACTIONS, TASKS, METHODS, NETWORKS, CALLS };

static void push_calls(lua_State *L, const Model *model, const Decomposition *graph) {
  for (int call = 0; call < graph->calls.count; call++) {
    if (!graph->calls.items[call].is_kept)
      continue;
    const int *key = interner_key(&graph->keys, call);
    int task = key[0] - model->actions.count;
    Symbol name = task < 0 ? model->actions.items[key[0]].name : model->tasks.items[task].name;
    push_entry(L, task < 0 ? ACTIONS : TASKS, model, name, key + 1,
               (int)(interner_key_size(&graph->keys, call) / sizeof *key) - 1);
    lua_rawseti(L, CALLS, call + 1);
  }
}

static void push_method(lua_State *L, const Model *model, const Decomposition *graph,
                        const GroundMethod *method) {
  const int *numbers = graph->numbers.items;
  const int *args = method->args.count > 0 ? numbers + method->args.first : NULL;
  if (method->task == NONE) {
    lua_createtable(L, 0, 2);
    push_objects(L, model, args, method->args.count);
    lua_setfield(L, -2, "args");
    lua_pushvalue(L, -1);
    lua_rawseti(L, NETWORKS, (lua_Integer)lua_rawlen(L, NETWORKS) + 1);
  } else {
    push_entry(L, METHODS, model, model->methods.items[method->method].name, args,
               method->args.count);
    lua_rawgeti(L, CALLS, method->task + 1);
    lua_setfield(L, -2, "task");
  }
  lua_createtable(L, method->subtasks.count, 0);
  for (int i = 0; i < method->subtasks.count; i++) {
    lua_rawgeti(L, CALLS, numbers[method->subtasks.first + i] + 1);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "subtasks");
  lua_pop(L, 1);
}

// core.decomposition(ir, work) -> facts, actions, tasks, methods, networks | nothing
static int decomposition(lua_State *L) {
  const Model *model = binding_check_model(L, 1);
  int64_t work = luaL_checkinteger(L, 2);
  lua_settop(L, 2);
  Decomposition graph;
  if (!decomposition_find(binding_push_scratch(L), model, work, &graph))
    return 0;
  while (lua_gettop(L) < CALLS)
    lua_newtable(L);
  EACH (const Fact, fact, graph.facts->facts) {
    const Predicate *predicate = &model->predicates.items[fact->predicate];
    push_entry(L, FACTS, model, predicate->name, fact->args, predicate->parameters.count);
    lua_pop(L, 1);
  }
  push_calls(L, model, &graph);
  EACH (const GroundMethod, method, graph.methods)
    if (decomposition_keeps(&graph, method))
      push_method(L, model, &graph, method);
  lua_pop(L, 1);
  return CALLS - FACTS;
}

typedef struct {
  Arena arena;
  const Model *model; // anchored as the user value
  Grounder *grounder; // NULL until the first question, and if an error cut one short
} Handle;

static const BindingClass handle_class;

typedef struct {
  int width;
  const int *values;
} Row;

typedef struct {
  Arena *scratch;
  Grounder *grounder;
  Owner owner;
  const Variables *variables;
  Terms given;
  Ints objects; // for `given`
  lua_Integer most;
  VEC(Row) rows;
} Question;

static void add_row(void *context, const Value *values) {
  Question *question = context;
  if (question->rows.count >= question->most)
    grounder_give_up(question->grounder);
  int *kept = NEW(question->scratch, int, question->variables->count);
  Row row = {0, kept};
  for (int i = 0; i < question->variables->count; i++)
    if (!question->variables->items[i].quantified)
      kept[row.width++] = values[i];
  PUSH(question->scratch, question->rows, row);
}

static void answer(void *context) {
  Question *question = context;
  grounder_each(question->grounder, question->owner, question->given, question->objects.items,
                add_row, question);
}

static int compare_rows(const void *left, const void *right) {
  const Row *a = left;
  const Row *b = right;
  for (int i = 0; i < a->width; i++)
    if (a->values[i] != b->values[i])
      return a->values[i] - b->values[i];
  return 0;
}

// Reads the table at index 4, from parameters' names to objects' numbers.
static void read_given(lua_State *L, const Model *model, Question *question) {
  for (int i = 0; i < question->variables->count; i++) {
    binding_push_name(L, model, question->variables->items[i].name);
    if (lua_rawget(L, 4) != LUA_TNIL && !question->variables->items[i].quantified) {
      lua_Integer object = lua_tointeger(L, -1);
      luaL_argcheck(L, object > 0 && object <= model->objects.count, 4, "no such object");
      PUSH(question->scratch, question->given, term_of_variable(i));
      PUSH(question->scratch, question->objects, (int)object - 1);
    }
    lua_pop(L, 1);
  }
}

// grounder:instances(whether it is an action, its number, given, most, work)
//   -> the lists of arguments in order, or nil if a limit was met; the work done
static int instances(lua_State *L) {
  Handle *handle = binding_check(L, 1, &handle_class);
  const Model *model = handle->model;
  bool is_action = lua_toboolean(L, 2);
  lua_Integer number = luaL_checkinteger(L, 3);
  int count = is_action ? model->actions.count : model->methods.count + 1;
  luaL_argcheck(L, number > 0 && number <= count, 3, "no such declaration");
  luaL_checktype(L, 4, LUA_TTABLE);
  Question question = {.owner = {is_action, (int)number - 1}, .most = luaL_checkinteger(L, 5)};
  int64_t work = luaL_checkinteger(L, 6);
  question.variables = owner_variables(model, question.owner);
  question.scratch = binding_push_scratch(L);
  read_given(L, model, &question);
  question.grounder = handle->grounder ? handle->grounder : grounder_new(&handle->arena, model);
  handle->grounder = NULL;
  int64_t before = question.grounder->engine.meter.work;
  bool fits = grounder_try(question.grounder, work, answer, &question);
  handle->grounder = question.grounder;
  if (fits && question.rows.count > 1)
    qsort(question.rows.items, (size_t)question.rows.count, sizeof(Row), compare_rows);
  if (fits)
    lua_createtable(L, question.rows.count, 0);
  else
    lua_pushnil(L);
  for (int i = 0; fits && i < question.rows.count; i++) {
    push_objects(L, model, question.rows.items[i].values, question.rows.items[i].width);
    lua_rawseti(L, -2, i + 1);
  }
  lua_pushinteger(L, question.grounder->engine.meter.work - before);
  return 2;
}

static const BindingClass handle_class = {
    .name = "systole.Grounder",
    .size = sizeof(Handle),
    .user_values = 1,
    .methods = (const luaL_Reg[]){{"instances", instances}, {NULL, NULL}},
    .release = binding_release_arena};

// core.grounder(ir) -> grounder
static int grounder(lua_State *L) {
  const Model *model = binding_check_model(L, 1);
  Handle *handle = binding_new(L, &handle_class);
  handle->arena.allocator = binding_allocator(L);
  handle->model = model;
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  return 1;
}

void bind_grounding(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"decomposition", decomposition}, {"grounder", grounder}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
