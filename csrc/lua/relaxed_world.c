// A relaxed world by names, for lua/systole/explain/world.lua.
#include "explain/relaxed_world.h"

#include "lua/import_formulas.h"

typedef struct {
  Question question;
  int predicate; // of which the answers are facts, or NONE
} Entry;

typedef struct {
  Arena arena;
  bool sound; // false if an error cut an update short
  RelaxedWorld relaxed;
  Importer importer;
  VEC(Entry) entries;
} Handle;

static const BindingClass handle_class;

// Every method runs between this and `sound = true`.
static Handle *begin(lua_State *L) {
  Handle *handle = binding_check(L, 1, &handle_class);
  luaL_argcheck(L, handle->sound, 1, "an earlier call failed");
  handle->sound = false;
  handle->importer.L = L;
  return handle;
}

// world:question{ parameters, condition, args[, predicate] } -> its number
static int question(lua_State *L) {
  lua_settop(L, 2);
  Handle *handle = begin(L);
  Importer *in = &handle->importer;
  Entry entry = {.predicate = NONE};
  import_node(in, "a question", FIELDS("parameters", "condition", "args", "predicate"));
  import_begin_variables(in, &entry.question.variables);
  import_parameters(in);
  entry.question.condition = import_condition(in, "condition");
  if (import_has(in, "predicate"))
    entry.predicate = import_atom(in, &entry.question.args);
  else
    entry.question.args = import_args(in, NULL, 0);
  import_end_variables(in);
  relaxed_world_adapt(&handle->relaxed, entry.question.condition);
  PUSH(&handle->arena, handle->entries, entry);
  lua_pushinteger(L, handle->entries.count);
  handle->sound = true;
  return 1;
}

// The object that the binding at index 3 gives to a variable, or OPEN.
static int bound_value(lua_State *L, Handle *handle, const Variable *variable) {
  const Model *model = &handle->relaxed.model;
  binding_push_name(L, model, variable->name);
  int object = OPEN;
  if (lua_rawget(L, 3) == LUA_TSTRING) {
    Importer *in = &handle->importer;
    object = import_reference(in, NULL, NAMES_OBJECT);
  }
  lua_pop(L, 1);
  return object;
}

// Answers the question of `(world, number, binding, max_work)`, and pushes the work that it took.
// Returns NULL if that is too much.
static const Entry *ask(lua_State *L, Handle *handle) {
  lua_Integer number = luaL_checkinteger(L, 2), max_work = luaL_checkinteger(L, 4);
  luaL_argcheck(L, number >= 1 && number <= handle->entries.count, 2, "no such question");
  luaL_checktype(L, 3, LUA_TTABLE);
  luaL_argcheck(L, max_work > 0, 4, "must be above zero");
  const Entry *entry = &handle->entries.items[number - 1];
  Scope scope = relaxed_world_scope(&handle->relaxed, &entry->question);
  for (int i = 0; i < scope.count && !scope.variables[i].quantified; i++)
    scope.values[i] = bound_value(L, handle, &scope.variables[i]);
  bool answered = relaxed_world_ask(&handle->relaxed, &entry->question, scope, max_work);
  lua_pushinteger(L, handle->relaxed.solver.work);
  return answered ? entry : NULL;
}

static void push_row(lua_State *L, const Model *model, const int *objects, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    binding_push_name(L, model, model->objects.items[objects[i]].name);
    lua_rawseti(L, -2, i + 1);
  }
}

// world:answers(number, binding, max_work, max_rows) -> work, rows?
// There are no rows if either limit is passed.
static int answers(lua_State *L) {
  Handle *handle = begin(L);
  lua_Integer max_rows = luaL_checkinteger(L, 5);
  const Entry *entry = ask(L, handle);
  const Ints *rows = &handle->relaxed.rows;
  int width = entry ? entry->question.args.count + 1 : 1;
  handle->sound = true;
  if (!entry || rows->count / width > max_rows)
    return 1;
  lua_createtable(L, rows->count / width, 0);
  for (int i = 0; i < rows->count / width; i++) {
    push_row(L, &handle->relaxed.model, &rows->items[(size_t)i * width + 1], width - 1);
    lua_rawseti(L, -2, i + 1);
  }
  return 2;
}

// world:allow(number, binding, max_work, truth) -> work, whether it is news
static int allow(lua_State *L) {
  Handle *handle = begin(L);
  bool truth = lua_toboolean(L, 5);
  const Entry *entry = ask(L, handle);
  luaL_argcheck(L, !entry || entry->predicate != NONE, 2, "the question has no predicate");
  lua_pushboolean(L, entry && relaxed_world_allow(&handle->relaxed, entry->predicate, truth));
  handle->sound = true;
  return 2;
}

// world:force{ predicate, args, positive }
static int force(lua_State *L) {
  lua_settop(L, 2);
  Handle *handle = begin(L);
  Importer *in = &handle->importer;
  import_node(in, "a fact", NULL);
  Terms args;
  int predicate = import_atom(in, &args);
  Ints *rows = &handle->relaxed.rows;
  rows->count = 0;
  PUSH(&handle->arena, *rows, NONE);
  ints_append(&handle->arena, rows, args.items, args.count);
  relaxed_world_force(&handle->relaxed, predicate, import_boolean(in, "positive"));
  handle->sound = true;
  return 0;
}

static const luaL_Reg methods[] = {
    {"question", question}, {"answers", answers}, {"allow", allow}, {"force", force}, {NULL, NULL}};
static const BindingClass handle_class = {.name = "systole.RelaxedWorld",
                                          .size = sizeof(Handle),
                                          .user_values = 1,
                                          .methods = methods,
                                          .release = binding_release_arena};

// core.relaxed_world(ir) -> world
static int new_world(lua_State *L) {
  const Model *source = binding_check_model(L, 1);
  Handle *handle = binding_new(L, &handle_class);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  Arena *arena = &handle->arena;
  arena->allocator = binding_allocator(L);
  relaxed_world_init(&handle->relaxed, arena, source);

  Model *model = &handle->relaxed.model;
  Importer *in = &handle->importer;
  *in = (Importer){.model = model, .arena = arena, .scratch = arena, .declaration = NONE};
  for (int i = 0; i < model->types.count; i++)
    *import_meaning(in, NAMES_TYPE, model->types.items[i].name) = i;
  for (int i = 0; i < model->objects.count; i++)
    *import_meaning(in, NAMES_OBJECT, model->objects.items[i].name) = i;
  for (int i = 0; i < handle->relaxed.predicate_count; i++)
    *import_meaning(in, NAMES_PREDICATE, model->predicates.items[i].name) = i;
  handle->sound = true;
  return 1;
}

void bind_relaxed_world(lua_State *L) {
  lua_pushcfunction(L, new_world);
  lua_setfield(L, -2, "relaxed_world");
}
