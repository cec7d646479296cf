// Lua functions as the hooks of a search.
#include <math.h>
#include <string.h>

#include "lua/search/object.h"

void search_push_counters(lua_State *L, const SearchCounters *counters) {
  lua_newtable(L);
#define X(name, description)                                                                       \
  lua_pushinteger(L, counters->name);                                                              \
  lua_setfield(L, -2, #name);
  SEARCH_COUNTERS(X)
#undef X
  if (counters->bound > 0) {
    lua_pushnumber(L, counters->bound);
    lua_setfield(L, -2, "bound");
  }
}

static int call_poll(lua_State *L) {
  const SearchCounters *counters = lua_touserdata(L, 2);
  lua_settop(L, 1);
  search_push_counters(L, counters);
  lua_call(L, 1, 1);
  return 1;
}

// An error must not unwind through search here, as other threads may be running.
static bool poll(void *context, const SearchCounters *counters) {
  SearchObject *self = context;
  lua_State *L = self->poller;
  if (self->poll_failed || self->polling)
    return !self->poll_failed;
  lua_pushcfunction(L, call_poll);
  lua_pushvalue(L, 1);
  lua_pushlightuserdata(L, (void *)counters);
  self->polling = true;
  self->poll_failed = lua_pcall(L, 2, 1, 0) != LUA_OK;
  self->polling = false;
  binding_allocator(self->caller.L);
  if (self->poll_failed)
    return false;
  bool go_on = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return go_on;
}

void search_raise_failure(lua_State *L, SearchObject *self, SearchOutcome outcome) {
  if (self->poll_failed) {
    lua_pushvalue(self->poller, -1);
    lua_xmove(self->poller, L, 1);
    lua_error(L);
  }
  if (outcome == SEARCH_STOPPED)
    binding_raise(L, "limit", "the search was stopped at a limit");
  if (outcome == SEARCH_OUT_OF_MEMORY)
    binding_raise(L, "memory", "the memory limit was reached");
}

// Pushes the table of hooks, one of them, and the node that it gets.
static lua_State *push_hook(const SearchObject *self, const char *name) {
  lua_State *L = self->caller.L;
  lua_getiuservalue(L, self->caller.slot, HOOKS_VALUE);
  lua_getfield(L, -1, name);
  lua_getiuservalue(L, self->caller.slot, LENT_VALUE);
  return L;
}

// Leaves the table of hooks and the one result on the stack.
static void call_hook(SearchObject *self, const SearchNode *node, int argument_count) {
  Caller caller = self->caller;
  const SearchNode *outer = self->lent;
  argument_count += lua_getfield(caller.L, -argument_count - 2, "context") != LUA_TNIL;
  lua_pop(caller.L, lua_isnil(caller.L, -1));
  self->lent = node;
  lua_call(caller.L, argument_count, 1);
  self->lent = outer;
  self->caller = caller;
  binding_allocator(caller.L);
}

static const char *method_name(SearchObject *self, const Model *model, int index, bool original) {
  const Method *method = &model->methods.items[index];
  return model_name(model, original ? origins_method_name(search_origins_of(self, model), method)
                                    : method->name);
}

// Pushes the original names of the methods. Passes may have made several of one.
static void push_offer(lua_State *L, SearchObject *self, const Model *model, const int *methods,
                       int count) {
  lua_createtable(L, count, 0);
  lua_createtable(L, 0, count);
  for (int i = 0, offered = 0; i < count; i++) {
    const char *name = method_name(self, model, methods[i], true);
    if (lua_getfield(L, -1, name) == LUA_TNIL) {
      lua_pushstring(L, name);
      lua_pushvalue(L, -1);
      lua_rawseti(L, -5, ++offered);
      lua_setfield(L, -3, name);
    }
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
}

// Moves the methods of that name to just after those that are kept, and returns how many are then.
static int keep_named(SearchObject *self, const Model *model, int *methods, int kept, int count,
                      const char *name, bool original) {
  for (int place = kept; place < count; place++) {
    int method = methods[place];
    if (strcmp(method_name(self, model, method, original), name) == 0) {
      memmove(methods + kept + 1, methods + kept, (size_t)(place - kept) * sizeof *methods);
      methods[kept++] = method;
    }
  }
  return kept;
}

static bool is_kept_by_own_name(SearchObject *self, const Model *model, const int *methods,
                                int kept, const char *name) {
  for (int i = 0; i < kept; i++)
    if (strcmp(method_name(self, model, methods[i], false), name) == 0)
      return strcmp(method_name(self, model, methods[i], true), name) != 0;
  return false;
}

static int order(void *context, const SearchNode *node, int *methods, int count) {
  SearchObject *self = context;
  if (search_is_before_network(self, node))
    return count;
  lua_State *L = push_hook(self, "order");
  push_offer(L, self, node->model, methods, count);
  call_hook(self, node, 2);
  if (!lua_isnil(L, -1) && !lua_istable(L, -1))
    binding_raise(L, "usage", "the order hook must return a list of method names, or nothing");
  int kept = lua_isnil(L, -1) ? count : 0;
  for (int i = 1; lua_istable(L, -1) && (lua_Unsigned)i <= lua_rawlen(L, -1); i++) {
    lua_rawgeti(L, -1, i);
    const char *name = luaL_tolstring(L, -1, NULL);
    int before = kept;
    kept = keep_named(self, node->model, methods, kept, count, name, true);
    if (kept == before)
      kept = keep_named(self, node->model, methods, kept, count, name, false);
    if (kept == before && !is_kept_by_own_name(self, node->model, methods, kept, name))
      binding_raise(L, "usage", "the order hook gave '%s' twice, or it is not on offer", name);
    lua_pop(L, 2);
  }
  lua_pop(L, 2);
  return kept;
}

static bool prune(void *context, const SearchNode *node) {
  if (search_is_before_network(context, node))
    return false;
  lua_State *L = push_hook(context, "prune");
  call_hook(context, node, 1);
  bool pruned = lua_toboolean(L, -1);
  lua_pop(L, 2);
  return pruned;
}

static double heuristic(void *context, const SearchNode *node) {
  if (search_is_before_network(context, node))
    return 0;
  lua_State *L = push_hook(context, "heuristic");
  call_hook(context, node, 1);
  double value = lua_tonumber(L, -1);
  if (lua_type(L, -1) != LUA_TNUMBER || isnan(value))
    binding_raise(L, "usage", "the heuristic hook must return a number");
  lua_pop(L, 2);
  return value;
}

static void observe(void *context, SearchEvent event, const SearchNode *node) {
  static const char *const events[] = {
      [EVENT_DECOMPOSE] = "decompose", [EVENT_APPLY] = "apply", [EVENT_FAIL] = "fail"};
  if (event == EVENT_DECOMPOSE && node->method->task != NONE &&
      origins_is_network(search_origins_of(context, node->model), node->method))
    return;
  lua_State *L = push_hook(context, "observe");
  lua_pushstring(L, events[event]);
  call_hook(context, node, 2);
  lua_pop(L, 2);
}

static bool has_hook(lua_State *L, const char *name) {
  bool present = lua_getfield(L, -1, name) != LUA_TNIL;
  lua_pop(L, 1);
  return present;
}

SearchHooks search_hooks_from(lua_State *L, int index, SearchObject *self) {
  search_push_node(L, index, SPACE_OF_MODEL)->handle = LENT;
  lua_setiuservalue(L, index, LENT_VALUE);
  self->poller = lua_newthread(L);
  lua_setiuservalue(L, index, POLLER_VALUE);
  lua_getiuservalue(L, index, HOOKS_VALUE);
  lua_getfield(L, -1, "poll");
  lua_xmove(L, self->poller, 1);
  SearchHooks hooks = {.context = self,
                       .poll = has_hook(L, "poll") ? poll : NULL,
                       .order = has_hook(L, "order") ? order : NULL,
                       .prune = has_hook(L, "prune") ? prune : NULL,
                       .heuristic = has_hook(L, "heuristic") ? heuristic : NULL,
                       .observe = has_hook(L, "observe") ? observe : NULL};
  lua_pop(L, 1);
  return hooks;
}
