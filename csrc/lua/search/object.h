// A search as userdata, and what its hooks, nodes and spaces share. lua/systole/planner drives it.
#ifndef SYSTOLE_LUA_SEARCH_OBJECT_H
#define SYSTOLE_LUA_SEARCH_OBJECT_H

#include "lua/binding.h"
#include "search/search.h"

// The look-up tables of a model, each made when it is first needed.
typedef struct {
  const Model *model;
  Origin *origins;
  int *objects, *predicates; // by symbol
} Names;

// Where the hooks find the search.
typedef struct {
  lua_State *L;
  int slot; // of the search on that stack
} Caller;

typedef struct {
  Arena arena;
  Search *search; // NULL once it is freed
  Names names[2]; // of the model, and of the one with fixed orders
  Caller caller;
  lua_State *poller;      // `poll` runs here, so that it may be called from anywhere
  const SearchNode *lent; // to the hook that is running, or NULL
  lua_State *sliced;      // a coroutine that the observed space makes yield,
  int64_t pause_at;       // once it has done this much work
  bool running, ended;
  bool polling, poll_failed; // its error is then on top of `poller`
  bool has_spaces;
  bool busy[SPACE_KINDS]; // in a call, or left by an error in one
} SearchObject;

// The user values of a search.
enum { HOOKS_VALUE = 1, LENT_VALUE, POLLER_VALUE, MODEL_VALUE, ORDERED_VALUE, MEMBERS_VALUE };

SearchObject *search_check(lua_State *L, int index);

// Hooks that call the functions in the table of the new search at `index`.
SearchHooks search_hooks_from(lua_State *L, int index, SearchObject *self);

void search_push_counters(lua_State *L, const SearchCounters *counters);

// Raises the error of `poll`, if it has failed, or one for an outcome that is a limit.
void search_raise_failure(lua_State *L, SearchObject *self, SearchOutcome outcome);

enum { LENT = -2 };

// A node or an iterator. Its user value is its search.
typedef struct {
  SearchObject *owner;
  SpaceKind kind;
  int handle; // NONE while it has none, or LENT for the node that hooks get
} Held;

// Pushes a node of the search at `index` that has no handle yet.
Held *search_push_node(lua_State *L, int index, SpaceKind kind);

// The node that is the first argument.
Held *search_check_node(lua_State *L, SearchNode *view);

// The `release` of a Held.
void search_release_held(void *object);

Names *search_names_of(SearchObject *self, const Model *model);
const Origin *search_origins_of(SearchObject *self, const Model *model);

// Whether the next call only chooses a form of the initial network, which users are not shown.
bool search_is_before_network(SearchObject *self, const SearchNode *node);

// The fields `call`, `task`, `method` and `step`, and the method `tasks`.
void search_push_next_call(lua_State *L, SearchObject *self, const SearchNode *node);
void search_push_task(lua_State *L, SearchObject *self, const SearchNode *node);
void search_push_method(lua_State *L, SearchObject *self, const SearchNode *node);
void search_push_step(lua_State *L, const Held *held, const SearchNode *node);
int search_node_list_tasks(lua_State *L);

// The methods of a search and of a node that need a space.
int search_get_root(lua_State *L);
int search_pause_after(lua_State *L);
int search_node_keep(lua_State *L);
int search_node_successors(lua_State *L);
int search_node_is_dead_end(lua_State *L);

// core.node_members() -> the fields and methods of a node, for Lua to add to
int search_list_members(lua_State *L);

#endif
