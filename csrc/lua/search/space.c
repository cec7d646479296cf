// The nodes of a search space: making them, holding them, and letting them go.
#include "lua/search/object.h"

void search_release_held(void *object) {
  Held *held = object;
  if (held->owner && held->owner->search && held->handle >= 0)
    space_release(search_space(held->owner->search, held->kind), held->handle);
  held->handle = NONE;
}

// Begins a call on a space of the search at `slot`.
static Space *enter(lua_State *L, int slot, SpaceKind kind, Caller *outer) {
  SearchObject *self = lua_touserdata(L, slot);
  if (self->busy[kind] || self->polling)
    binding_raise(L, "usage",
                  "this space is in the middle of a step, or an error has left it there");
  if (!self->search)
    binding_raise(L, "usage", "the search has ended");
  *outer = self->caller;
  self->caller = (Caller){L, lua_absindex(L, slot)};
  self->busy[kind] = self->has_spaces = true;
  return search_space(self->search, kind);
}

// Ends the call that was to give a handle to `made`. Tells whether it did.
static bool leave(lua_State *L, Held *made, Caller outer, SearchOutcome outcome, int handle) {
  made->owner->caller = outer;
  made->owner->busy[made->kind] = false;
  made->handle = outcome == SEARCH_FOUND ? handle : NONE;
  search_raise_failure(L, made->owner, outcome);
  return outcome == SEARCH_FOUND;
}

// search:root() -> node
int search_get_root(lua_State *L) {
  search_check(L, 1);
  Held *root = search_push_node(L, 1, SPACE_OBSERVED);
  Caller outer;
  int handle;
  SearchOutcome outcome = space_root(enter(L, 1, root->kind, &outer), &handle);
  return leave(L, root, outer, outcome, handle);
}

// search:pause_after(work, coroutine) makes that yield from an iterator, after so much more work.
int search_pause_after(lua_State *L) {
  SearchObject *self = search_check(L, 1);
  lua_Integer work = luaL_checkinteger(L, 2);
  luaL_argcheck(L, self->search && work >= 0 && work < INT64_MAX / 2, 2, "no such slice");
  self->pause_at = space_work(search_space(self->search, SPACE_OBSERVED)) + work;
  self->sliced = lua_tothread(L, 3);
  return 0;
}

// Replaces the first argument by a node that lasts, if it is one that a hook was lent.
static Held *check_lasting(lua_State *L) {
  SearchNode node;
  Held *held = search_check_node(L, &node);
  if (held->handle != LENT)
    return held;
  lua_getiuservalue(L, 1, 1);
  bool is_ordered = node.model != held->owner->names[0].model;
  Held *copy = search_push_node(L, -1, is_ordered ? SPACE_OF_ORDERED : SPACE_OF_MODEL);
  Caller outer;
  int handle;
  SearchOutcome outcome = space_adopt(enter(L, -2, copy->kind, &outer), &node, &handle);
  leave(L, copy, outer, outcome, handle);
  lua_replace(L, 1);
  lua_pop(L, 1);
  return copy;
}

// node:keep() -> node
int search_node_keep(lua_State *L) {
  check_lasting(L);
  lua_settop(L, 1);
  return 1;
}

// node:_is_dead_end(test) -> boolean
int search_node_is_dead_end(lua_State *L) {
  static const char *const tests[] = {[DEAD_END_LOOKAHEAD] = "lookahead",
                                      [DEAD_END_LANDMARKS] = "landmarks",
                                      [DEAD_END_RESERVATIONS] = "reservations",
                                      NULL};
  DeadEndTest test = (DeadEndTest)luaL_checkoption(L, 2, NULL, tests);
  Held *held = check_lasting(L);
  lua_getiuservalue(L, 1, 1);
  Caller outer;
  bool is_dead_end;
  SearchOutcome outcome =
      space_is_dead_end(enter(L, -1, held->kind, &outer), held->handle, test, &is_dead_end);
  leave(L, &(Held){held->owner, held->kind, NONE}, outer, outcome, NONE);
  lua_pushboolean(L, is_dead_end);
  return 1;
}

static int take_successor(lua_State *L, int status, lua_KContext context) {
  (void)status;
  (void)context;
  Held *iterator = lua_touserdata(L, lua_upvalueindex(1));
  if (iterator->handle == NONE)
    return 0;
  lua_getiuservalue(L, lua_upvalueindex(1), 1);
  Held *child = search_push_node(L, -1, iterator->kind);
  Caller outer;
  int handle;
  SearchOutcome outcome = space_next(enter(L, -2, child->kind, &outer), iterator->handle, &handle);
  if (leave(L, child, outer, outcome, handle))
    return 1;
  search_release_held(iterator);
  return 0;
}

static int next_successor(lua_State *L) {
  const Held *iterator = lua_touserdata(L, lua_upvalueindex(1));
  SearchObject *self = iterator->owner;
  if (L == self->sliced && self->search && lua_isyieldable(L) &&
      space_work(search_space(self->search, SPACE_OBSERVED)) >= self->pause_at)
    return lua_yieldk(L, 0, 0, take_successor);
  return take_successor(L, LUA_OK, 0);
}

static const BindingClass iterator_class = {.name = "systole.Successors",
                                            .size = sizeof(Held),
                                            .user_values = 1,
                                            .release = search_release_held};

// node:successors() -> iterator, nil, nil, what frees it when a loop is left
int search_node_successors(lua_State *L) {
  const Held *node = check_lasting(L);
  lua_settop(L, 1);
  lua_getiuservalue(L, 1, 1);
  Held *iterator = binding_new(L, &iterator_class);
  *iterator = (Held){node->owner, node->kind, NONE};
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, 3, 1);
  Caller outer;
  int handle;
  SearchOutcome outcome = space_iterate(enter(L, 2, node->kind, &outer), node->handle, &handle);
  leave(L, iterator, outer, outcome, handle);
  lua_pushvalue(L, 3);
  lua_pushcclosure(L, next_successor, 1);
  lua_pushnil(L);
  lua_pushnil(L);
  lua_pushvalue(L, 3);
  return 4;
}
