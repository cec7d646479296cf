// Following the changes to a store of facts, and carrying them into a model.
#include "ir/copy.h"
#include "lua/facts.h"

// A view is a table in the guise of a store. Its methods are the table's, and C sees the store in
// the table's field `_store`. It is userdata because `==` compares no table with a store.
static int view_index(lua_State *L) {
  lua_getiuservalue(L, 1, 1);
  lua_insert(L, 2);
  lua_gettable(L, 2);
  return 1;
}

static int view_newindex(lua_State *L) {
  lua_getiuservalue(L, 1, 1);
  lua_insert(L, 2);
  lua_settable(L, 2);
  return 0;
}

static void release_nothing(void *object) {
  (void)object;
}

static const luaL_Reg view_methods[] = {
    {"__index", view_index}, {"__newindex", view_newindex}, {"__eq", facts_equal}, {NULL, NULL}};
static const BindingClass view_class = {.name = "systole.Facts",
                                        .size = 1,
                                        .user_values = 1,
                                        .methods = view_methods,
                                        .release = release_nothing};

bool facts_push_viewed(lua_State *L, int index) {
  if (!binding_test(L, index, &view_class))
    return false;
  lua_getfield(L, index, "_store");
  return true;
}

// core.facts_view(table) -> view
static int new_view(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  binding_new(L, &view_class);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  return 1;
}

// core.facts_version(value) -> a number that each change raises, or nothing if it is no store
static int version(lua_State *L) {
  const Facts *facts = facts_test(L, 1);
  if (facts)
    lua_pushinteger(L, facts->version);
  return facts != NULL;
}

static void push_key(lua_State *L, const Interner *interner, int id) {
  lua_pushlstring(L, interner_key(interner, id), interner_key_size(interner, id));
}

// core.facts_beyond(a, b) -> the facts of `a` that `b` lacks, each as `{ predicate, object... }`
static int beyond(lua_State *L) {
  Facts *facts = facts_check(L, 1), *other = facts_check(L, 2);
  lua_newtable(L);
  lua_Integer count = 0;
  for (int id = 0; id < facts->relations.count; id++)
    for (int row = 0; row < facts->relations.items[id].present.count; row++) {
      const FactRows *relation = &facts->relations.items[id];
      if (!relation->present.items[row] || facts_has_row_of(other, facts, id, row))
        continue;
      // Copied, because pushing may run a finalizer that changes the store.
      int names[MAX_ARITY], arity = relation->arity;
      for (int i = 0; i < arity; i++)
        names[i] = facts_row(relation, row)[i];
      lua_createtable(L, arity + 1, 0);
      push_key(L, &facts->predicates, id);
      lua_rawseti(L, -2, 1);
      for (int i = 0; i < arity; i++) {
        push_key(L, &facts->names, names[i]);
        lua_rawseti(L, -2, i + 2);
      }
      lua_rawseti(L, -2, ++count);
    }
  return 1;
}

static int find_name(const Interner *names, const Model *model, Symbol symbol) {
  return interner_find(names, model_name(model, symbol),
                       interner_key_size(&model->symbols, symbol));
}

// `objects` has, for each name in the store, its object plus one.
static bool fill(Arena *arena, Predicate *predicate, const FactRows *relation, const int *objects) {
  if (relation->count > 0 && relation->arity != predicate->parameters.count)
    return false;
  predicate->fact_count = relation->count;
  RESERVE(arena, predicate->facts, relation->rows.count);
  for (int row = 0; row < relation->present.count; row++)
    for (int i = 0; i < relation->arity && relation->present.items[row]; i++) {
      int object = objects[facts_row(relation, row)[i]] - 1;
      if (object == NONE)
        return false;
      PUSH(arena, predicate->facts, object);
    }
  return true;
}

bool facts_become_initial_state(const Facts *facts, Model *model, Arena *arena) {
  int *objects = NEW(arena, int, facts->names.keys.count);
  for (int object = 0; object < model->objects.count; object++) {
    int name = find_name(&facts->names, model, model->objects.items[object].name);
    if (name != NONE)
      objects[name] = object + 1;
  }
  int unplaced = 0;
  EACH (const FactRows, relation, facts->relations)
    unplaced += relation->count > 0;
  EACH (Predicate, predicate, model->predicates) {
    predicate->fact_count = 0;
    predicate->facts = (Ints){0};
    int id = find_name(&facts->predicates, model, predicate->name);
    if (id != NONE && !fill(arena, predicate, &facts->relations.items[id], objects))
      return false;
    unplaced -= predicate->fact_count > 0;
  }
  return unplaced == 0;
}

// core.with_facts(ir, facts) -> a copy with that initial state, or nothing if they do not fit it
static int with_facts(lua_State *L) {
  const Model *model = binding_check_model(L, 1);
  const Facts *facts = facts_check(L, 2);
  Arena *scratch = binding_push_scratch(L);
  Model changed = *model;
  COPY_VEC(scratch, changed.predicates, model->predicates);
  if (!facts_become_initial_state(facts, &changed, scratch))
    return 0;
  model_copy(binding_push_model(L), &changed);
  return 1;
}

void bind_facts_changes(lua_State *L) {
  static const luaL_Reg functions[] = {{"facts_view", new_view},
                                       {"facts_version", version},
                                       {"facts_beyond", beyond},
                                       {"with_facts", with_facts},
                                       {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
