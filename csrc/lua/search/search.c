// A search as userdata: making it, running it, and listing what it offers.
#include <math.h>

#include "lua/plan.h"
#include "lua/search/object.h"

static void release(void *object) {
  SearchObject *self = object;
  search_free(self->search);
  self->search = NULL;
  arena_release(&self->arena);
}

// The nodes of its spaces outlast a search.
static void end(SearchObject *self) {
  self->running = false;
  self->ended = true;
  self->lent = NULL;
  if (self->has_spaces && self->search)
    search_abandon(self->search);
  else
    release(self);
}

static SearchObject *check_idle(lua_State *L) {
  SearchObject *self = search_check(L, 1);
  if (self->running || self->polling || self->lent)
    binding_raise(L, "usage", "a hook cannot resume or close its own search");
  return self;
}

static SearchObject *check_alive(lua_State *L) {
  SearchObject *self = check_idle(L);
  if (self->ended)
    binding_raise(L, "usage", "the search has ended");
  return self;
}

// Ends a search that an error has left. Catching the error instead would hide its line.
static void end_if_running(void *guard) {
  SearchObject *self = *(SearchObject **)guard;
  if (self && self->running)
    end(self);
}

static const BindingClass guard_class = {.name = "systole.SearchGuard",
                                         .size = sizeof(SearchObject *),
                                         .user_values = 1,
                                         .release = end_if_running};

// Returns plan, cost, whether it is of the ordered model. The plan is on top.
static int return_plan(lua_State *L, const SearchObject *self, Plan *plan, Arena *scratch) {
  plan_number(plan, scratch);
  lua_pushnumber(L, plan->cost);
  lua_pushboolean(L, search_found_ordered(self->search));
  return 3;
}

// search:next([work]) -> plan, cost, whether it is of the ordered model | nil, outcome
static int next(lua_State *L) {
  static const char *const outcomes[] = {
      [SEARCH_EXHAUSTED] = "exhausted",  [SEARCH_CUT_OFF] = "cut off",
      [SEARCH_PAUSED] = "paused",        [SEARCH_STOPPED] = "stopped",
      [SEARCH_OUT_OF_MEMORY] = "memory", [SEARCH_BROKEN_MARKS] = "broken marks"};
  SearchObject *self = check_alive(L);
  int64_t slice = luaL_optinteger(L, 2, INT64_MAX);
  SearchObject **guard = binding_new(L, &guard_class);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  lua_toclose(L, -1);
  Arena *scratch = binding_push_scratch(L);
  Plan *plan = binding_push_plan(L);
  *guard = self;
  self->caller = (Caller){L, 1};
  self->running = true;
  SearchOutcome outcome = search_run(self->search, slice, plan);
  search_raise_failure(L, self, SEARCH_FOUND);
  self->running = false;
  if (outcome != SEARCH_FOUND) {
    lua_pushnil(L);
    lua_pushstring(L, outcomes[outcome]);
    return 2;
  }
  return return_plan(L, self, plan, scratch);
}

// search:take_plan() -> as `next`, if a plan is being shortened | nothing
static int take_plan(lua_State *L) {
  SearchObject *self = check_alive(L);
  Arena *scratch = binding_push_scratch(L);
  Plan *plan = binding_push_plan(L);
  return search_take_plan(self->search, plan) ? return_plan(L, self, plan, scratch) : 0;
}

// search:shortening() -> the last plan's cost as found, whether it was still falling fast
static int shortening(lua_State *L) {
  ShorteningReport report = search_shortening(check_alive(L)->search);
  lua_pushnumber(L, report.first_cost);
  lua_pushboolean(L, report.was_gaining);
  return 2;
}

// search:avoid(plan) -> false if there is no memory
static int avoid(lua_State *L) {
  SearchObject *self = check_alive(L);
  lua_pushboolean(L, search_avoid(self->search, binding_check_plan(L, 2)));
  return 1;
}

// search:set_bound(cost)
static int set_bound(lua_State *L) {
  double bound = luaL_checknumber(L, 2);
  luaL_argcheck(L, !isnan(bound), 2, "a bound is a number");
  search_set_bound(check_alive(L)->search, bound);
  return 0;
}

// search:counters() -> table, which is empty once the search is freed
static int counters(lua_State *L) {
  SearchObject *self = search_check(L, 1);
  if (self->polling)
    check_idle(L);
  SearchCounters values = self->search ? search_counters(self->search) : (SearchCounters){0};
  search_push_counters(L, &values);
  return 1;
}

// search:set_members(table), as made from core.node_members
static int set_members(lua_State *L) {
  search_check(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  lua_settop(L, 2);
  lua_setiuservalue(L, 1, MEMBERS_VALUE);
  return 0;
}

static int close_search(lua_State *L) {
  SearchObject *self = search_check(L, 1);
  if (self->running || self->polling)
    check_idle(L);
  end(self);
  return 0;
}

static const luaL_Reg methods[] = {{"next", next},
                                   {"take_plan", take_plan},
                                   {"shortening", shortening},
                                   {"avoid", avoid},
                                   {"set_bound", set_bound},
                                   {"counters", counters},
                                   {"set_members", set_members},
                                   {"root", search_get_root},
                                   {"pause_after", search_pause_after},
                                   {"close", close_search},
                                   {"__close", close_search},
                                   {NULL, NULL}};
static const BindingClass search_class = {.name = "systole.SearchData",
                                          .size = sizeof(SearchObject),
                                          .user_values = MEMBERS_VALUE,
                                          .methods = methods,
                                          .release = release};

SearchObject *search_check(lua_State *L, int index) {
  return binding_check(L, index, &search_class);
}

static lua_Integer integer_field(lua_State *L, const char *name, lua_Integer initial) {
  int type = lua_getfield(L, 2, name);
  lua_Integer value = type == LUA_TBOOLEAN ? lua_toboolean(L, -1) : luaL_optinteger(L, -1, initial);
  lua_pop(L, 1);
  return value;
}

static SearchOptions read_options(lua_State *L) {
  static const char *const guides[] = {
      [GUIDE_GREEDY] = "greedy", [GUIDE_ASTAR] = "astar", [GUIDE_LANE] = "lane", NULL};
  SearchOptions options = search_default_options();
  options.algorithm = integer_field(L, "tfd", false) ? SEARCH_TFD : SEARCH_AUTO;
  options.seed = (uint64_t)integer_field(L, "seed", (lua_Integer)options.seed);
  options.jobs = (int)integer_field(L, "jobs", options.jobs);
  options.memory_limit = (size_t)integer_field(L, "memory_limit", 0);
  options.heuristic = (int)integer_field(L, "heuristic", 0) - 1;
  luaL_argcheck(L, options.heuristic == NONE || search_heuristic(options.heuristic).name, 2,
                "no such heuristic");
  lua_getfield(L, 2, "strategy");
  options.guide = (Guide)luaL_checkoption(L, -1, "greedy", guides);
  lua_getfield(L, 2, "weight");
  options.weight = luaL_optnumber(L, -1, options.weight);
  lua_pop(L, 2);
#define X(name, kind, initial, description) options.name = (int)integer_field(L, #name, initial);
  SEARCH_SWITCHES(X)
#undef X
  return options;
}

// core.search(model, options, hooks [, ordered model]) -> search | nil if there is no memory
static int new_search(lua_State *L) {
  lua_settop(L, 4);
  const Model *model = binding_check_model(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  luaL_checktype(L, 3, LUA_TTABLE);
  const Model *ordered = lua_toboolean(L, 4) ? binding_check_model(L, 4) : NULL;
  SearchOptions options = read_options(L);
  SearchObject *self = binding_new(L, &search_class);
  *self = (SearchObject){.names = {{.model = model}, {.model = ordered}}, .ended = true};
  self->arena.allocator = binding_allocator(L);
  static const int anchors[][2] = {{1, MODEL_VALUE}, {3, HOOKS_VALUE}, {4, ORDERED_VALUE}};
  for (int i = 0; i < 3; i++) {
    lua_pushvalue(L, anchors[i][0]);
    lua_setiuservalue(L, -2, anchors[i][1]);
  }
  SearchHooks hooks = search_hooks_from(L, lua_gettop(L), self);
  self->search = search_new(binding_allocator(L), model, ordered, &options, &hooks);
  self->ended = !self->search;
  return self->search ? 1 : 0;
}

// Appends `{ name =, description = }` to the list on top, and pushes it.
static void push_entry(lua_State *L, const char *name, const char *description) {
  lua_newtable(L);
  lua_pushstring(L, name);
  lua_setfield(L, -2, "name");
  lua_pushstring(L, description);
  lua_setfield(L, -2, "description");
  lua_pushvalue(L, -1);
  lua_rawseti(L, -3, (lua_Integer)lua_rawlen(L, -3) + 1);
}

static void add_switch(lua_State *L, const char *name, OptionKind kind, int initial,
                       const char *description) {
  push_entry(L, name, description);
  if (kind == OPTION_BOOLEAN)
    lua_pushboolean(L, initial);
  else
    lua_pushinteger(L, initial);
  lua_setfield(L, -2, "default");
  lua_pop(L, 1);
}

// core.search_switches() -> list of { name, description, default }
static int list_switches(lua_State *L) {
  lua_newtable(L);
#define X(name, kind, initial, description) add_switch(L, #name, kind, initial, description);
  SEARCH_SWITCHES(X)
#undef X
  return 1;
}

// core.search_counters() -> list of { name, description }
static int list_counters(lua_State *L) {
  lua_newtable(L);
#define X(name, description)                                                                       \
  push_entry(L, #name, description);                                                               \
  lua_pop(L, 1);
  SEARCH_COUNTERS(X)
#undef X
  return 1;
}

// core.search_heuristics() -> list of { name, description, admissible }
static int list_heuristics(lua_State *L) {
  lua_newtable(L);
  HeuristicInfo info;
  for (int i = 0; (info = search_heuristic(i)).name; i++) {
    push_entry(L, info.name, info.description);
    lua_pushboolean(L, info.admissible);
    lua_setfield(L, -2, "admissible");
    lua_pop(L, 1);
  }
  return 1;
}

void bind_search(lua_State *L) {
  static const luaL_Reg functions[] = {{"search", new_search},
                                       {"search_switches", list_switches},
                                       {"search_counters", list_counters},
                                       {"search_heuristics", list_heuristics},
                                       {"node_members", search_list_members},
                                       {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
