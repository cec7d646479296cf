#include "lua/facts.h"

#include <string.h>

static const BindingClass facts_class;

// The arguments of a method call: `predicate, object...` or `predicate, { object... }`.
typedef struct {
  Facts *facts;
  const char *predicate;
  size_t predicate_size;
  int arity;
  int row[MAX_ARITY]; // NONE for an unknown name, unless the query adds names
} Query;

Facts *facts_test(lua_State *L, int index) {
  Facts *facts = binding_test(L, index, &facts_class);
  if (!facts && facts_push_viewed(L, index)) {
    facts = binding_test(L, -1, &facts_class); // the view keeps it alive
    lua_pop(L, 1);
  }
  return facts;
}

Facts *facts_check(lua_State *L, int index) {
  Facts *facts = facts_test(L, index);
  return facts ? facts : binding_check(L, index, &facts_class);
}

static Facts *push_facts(lua_State *L) {
  Facts *facts = binding_new(L, &facts_class);
  facts->arena.allocator = binding_allocator(L);
  return facts;
}

static const char *check_name(lua_State *L, int index, size_t *size) {
  if (lua_type(L, index) != LUA_TSTRING)
    binding_raise(L, "usage", "a fact is made of names, but got a %s value",
                  luaL_typename(L, index));
  return lua_tolstring(L, index, size);
}

static void read_query(lua_State *L, Query *query, bool add_names) {
  Facts *facts = query->facts = facts_check(L, 1);
  query->predicate = check_name(L, 2, &query->predicate_size);
  lua_Unsigned arity = binding_spread(L, 3);
  if (arity > MAX_ARITY)
    binding_raise(L, "input", "a fact has at most %d arguments", MAX_ARITY);
  query->arity = (int)arity;
  for (int i = 0; i < query->arity; i++) {
    size_t size;
    const char *name = check_name(L, i + 3, &size);
    query->row[i] = add_names ? interner_add(&facts->arena, &facts->names, name, size)
                              : interner_find(&facts->names, name, size);
  }
}

static FactRows *find_relation(const Facts *facts, const char *predicate, size_t size) {
  int id = interner_find(&facts->predicates, predicate, size);
  return id == NONE ? NULL : &facts->relations.items[id];
}

// Here and below, room is made first, so that a memory error leaves the store consistent.
static FactRows *make_relation(Facts *facts, const char *predicate, size_t size) {
  RESERVE(&facts->arena, facts->relations, 1);
  int id = interner_add(&facts->arena, &facts->predicates, predicate, size);
  if (id == facts->relations.count)
    PUSH(&facts->arena, facts->relations, (FactRows){0});
  return &facts->relations.items[id];
}

static void update_index(Arena *arena, FactRows *relation) {
  for (int row = relation->index.keys.count; row < relation->present.count; row++)
    interner_add_ints(arena, &relation->index, facts_row(relation, row), relation->arity);
}

// The fact's row, or NONE if the fact is absent.
static int find_present(Arena *arena, FactRows *relation, const int *names, int arity) {
  update_index(arena, relation);
  int row = interner_find_ints(&relation->index, names, arity);
  return row != NONE && relation->present.items[row] ? row : NONE;
}

static bool remove_row(Arena *arena, FactRows *relation, const int *names, int arity) {
  int row = find_present(arena, relation, names, arity);
  if (row != NONE) {
    relation->present.items[row] = false;
    relation->count--;
  }
  return row != NONE;
}

bool facts_add_row(Arena *arena, FactRows *relation, const int *names) {
  update_index(arena, relation);
  RESERVE(arena, relation->rows, relation->arity);
  RESERVE(arena, relation->present, 1);
  int row = interner_add_ints(arena, &relation->index, names, relation->arity);
  if (row == relation->present.count) {
    ints_append(arena, &relation->rows, names, relation->arity);
    PUSH(arena, relation->present, false);
  }
  bool is_new = !relation->present.items[row];
  relation->present.items[row] = true;
  relation->count += is_new;
  return is_new;
}

// facts:add(predicate, object...) -> whether it is new
static int facts_add(lua_State *L) {
  Query query;
  read_query(L, &query, true);
  FactRows *relation = make_relation(query.facts, query.predicate, query.predicate_size);
  if (relation->arity != query.arity) {
    if (relation->count > 0)
      binding_raise(L, "input", "the facts of '%s' have %d argument(s), but this one has %d",
                    query.predicate, relation->arity, query.arity);
    *relation = (FactRows){.arity = query.arity};
  }
  bool is_new = facts_add_row(&query.facts->arena, relation, query.row);
  query.facts->version += is_new;
  lua_pushboolean(L, is_new);
  return 1;
}

// facts:remove(predicate, object...) -> whether it was there
static int facts_remove(lua_State *L) {
  Query query;
  read_query(L, &query, false);
  FactRows *relation = find_relation(query.facts, query.predicate, query.predicate_size);
  bool was_there = relation && remove_row(&query.facts->arena, relation, query.row, query.arity);
  query.facts->version += was_there;
  lua_pushboolean(L, was_there);
  return 1;
}

// facts:has(predicate, object...) -> boolean
static int facts_has(lua_State *L) {
  Query query;
  read_query(L, &query, false);
  FactRows *relation = find_relation(query.facts, query.predicate, query.predicate_size);
  lua_pushboolean(
      L, relation && find_present(&query.facts->arena, relation, query.row, query.arity) != NONE);
  return 1;
}

void facts_set(Facts *facts, const Model *model, int predicate, const int *objects, bool truth) {
  const Predicate *declared = &model->predicates.items[predicate];
  const char *name = model_name(model, declared->name);
  FactRows *relation = make_relation(facts, name, strlen(name));
  if (relation->arity != declared->parameters.count)
    *relation = (FactRows){.arity = declared->parameters.count};
  int names[MAX_ARITY] = {0}, arity = relation->arity;
  for (int i = 0; i < arity; i++) {
    name = model_name(model, model->objects.items[objects[i]].name);
    names[i] = interner_add(&facts->arena, &facts->names, name, strlen(name));
  }
  facts->version += truth ? facts_add_row(&facts->arena, relation, names)
                          : remove_row(&facts->arena, relation, names, arity);
}

// The relations that the optional predicate in argument 2 selects, up to but without `end`.
typedef struct {
  int first, end;
} Selection;

static Selection select_all(const Facts *facts) {
  return (Selection){0, facts->relations.count};
}

static Selection select_relations(lua_State *L, const Facts *facts) {
  if (lua_isnoneornil(L, 2))
    return select_all(facts);
  size_t size;
  const char *predicate = check_name(L, 2, &size);
  int id = interner_find(&facts->predicates, predicate, size);
  return id == NONE ? (Selection){0, 0} : (Selection){id, id + 1};
}

static lua_Integer count_facts(const Facts *facts, Selection selection) {
  lua_Integer count = 0;
  for (int id = selection.first; id < selection.end; id++)
    count += facts->relations.items[id].count;
  return count;
}

// facts:count([predicate]) -> integer
static int facts_count(lua_State *L) {
  const Facts *facts = facts_check(L, 1);
  lua_pushinteger(L, count_facts(facts, select_relations(L, facts)));
  return 1;
}

bool facts_has_row_of(Facts *facts, const Facts *other, int relation, int row) {
  const FactRows *wanted = &other->relations.items[relation];
  FactRows *own = find_relation(facts, interner_key(&other->predicates, relation),
                                interner_key_size(&other->predicates, relation));
  int names[MAX_ARITY];
  for (int column = 0; column < wanted->arity; column++) {
    int name = facts_row(wanted, row)[column];
    names[column] = interner_find(&facts->names, interner_key(&other->names, name),
                                  interner_key_size(&other->names, name));
  }
  return own && find_present(&facts->arena, own, names, wanted->arity) != NONE;
}

// Stores are equal if they hold the same facts, in any order.
int facts_equal(lua_State *L) {
  Facts *a = facts_test(L, 1), *b = facts_test(L, 2);
  bool equal = a && b && count_facts(a, select_all(a)) == count_facts(b, select_all(b));
  for (int id = 0; equal && id < b->relations.count; id++)
    for (int row = 0; equal && row < b->relations.items[id].present.count; row++)
      equal = !b->relations.items[id].present.items[row] || facts_has_row_of(a, b, id, row);
  lua_pushboolean(L, equal);
  return 1;
}

static void push_key(lua_State *L, const Interner *interner, int id) {
  lua_pushlstring(L, interner_key(interner, id), interner_key_size(interner, id));
}

typedef struct {
  Selection left;
  int row;
} Cursor;

static int next_fact(lua_State *L) {
  const Facts *facts = facts_check(L, lua_upvalueindex(1));
  Cursor *cursor = lua_touserdata(L, lua_upvalueindex(2));
  for (; cursor->left.first < cursor->left.end; cursor->left.first++, cursor->row = 0) {
    const FactRows *relation = &facts->relations.items[cursor->left.first];
    while (cursor->row < relation->present.count && !relation->present.items[cursor->row])
      cursor->row++;
    if (cursor->row >= relation->present.count)
      continue;
    // Copied, because pushing may run a finalizer that changes the store.
    int row[MAX_ARITY], arity = relation->arity;
    memcpy(row, facts_row(relation, cursor->row++), (size_t)arity * sizeof *row);
    push_key(L, &facts->predicates, cursor->left.first);
    lua_createtable(L, arity, 0);
    for (int i = 0; i < arity; i++) {
      push_key(L, &facts->names, row[i]);
      lua_rawseti(L, -2, i + 1);
    }
    return 2;
  }
  return 0;
}

// for predicate, args in facts:each([predicate])
static int facts_each(lua_State *L) {
  Selection selection = select_relations(L, facts_check(L, 1));
  lua_settop(L, 1);
  *(Cursor *)lua_newuserdatauv(L, sizeof(Cursor), 0) = (Cursor){.left = selection};
  lua_pushcclosure(L, next_fact, 2);
  return 1;
}

// facts:copy() -> facts
static int facts_copy(lua_State *L) {
  const Facts *facts = facts_check(L, 1);
  Facts *copy = push_facts(L);
  Arena *arena = &copy->arena;
  copy->names = interner_copy(arena, &facts->names);
  copy->predicates = interner_copy(arena, &facts->predicates);
  COPY_VEC(arena, copy->relations, facts->relations);
  EACH (FactRows, relation, copy->relations) {
    COPY_VEC(arena, relation->rows, relation->rows);
    COPY_VEC(arena, relation->present, relation->present);
    relation->index = (Interner){0};
  }
  return 1;
}

void facts_push_initial_state(lua_State *L, const Model *model) {
  Facts *facts = push_facts(L);
  Arena *arena = &facts->arena;
  facts->names = interner_copy(arena, &model->symbols);
  EACH (const Predicate, predicate, model->predicates) {
    const char *name = model_name(model, predicate->name);
    FactRows *relation = make_relation(facts, name, strlen(name));
    relation->arity = predicate->parameters.count;
    relation->count = predicate->fact_count;
    COPY_VEC(arena, relation->rows, predicate->facts);
    EACH (int, object, relation->rows)
      *object = model->objects.items[*object].name;
    RESERVE(arena, relation->present, relation->count);
    while (relation->present.count < relation->count)
      relation->present.items[relation->present.count++] = true;
  }
}

static const luaL_Reg facts_methods[] = {
    {"add", facts_add},   {"remove", facts_remove}, {"has", facts_has},    {"count", facts_count},
    {"each", facts_each}, {"copy", facts_copy},     {"__eq", facts_equal}, {NULL, NULL}};
static const BindingClass facts_class = {.name = "systole.Facts",
                                         .size = sizeof(Facts),
                                         .methods = facts_methods,
                                         .release = binding_release_arena};

// core.facts() -> an empty store
static int facts_new(lua_State *L) {
  push_facts(L);
  return 1;
}

void bind_facts(lua_State *L) {
  lua_pushcfunction(L, facts_new);
  lua_setfield(L, -2, "facts");
  bind_facts_changes(L);
}
