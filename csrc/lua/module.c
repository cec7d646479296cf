// The entry point of `systole.core`, the C half of the Lua module.
#include "lua/binding.h"

// One line for each `bind_NAME` function.
#define BINDINGS(X)                                                                                \
  X(memory)                                                                                        \
  X(facts)                                                                                         \
  X(fact_adder)                                                                                    \
  X(import)                                                                                        \
  X(export)                                                                                        \
  X(passes)                                                                                        \
  X(plan)                                                                                          \
  X(search)                                                                                        \
  X(system)                                                                                        \
  X(signals)                                                                                       \
  X(analysis_queries)                                                                              \
  X(analysis)                                                                                      \
  X(grounding)                                                                                     \
  X(process)                                                                                       \
  X(digest)                                                                                        \
  X(course)                                                                                        \
  X(relaxed_world)                                                                                 \
  /* end of the list */

#define X(name) void bind_##name(lua_State *L);
BINDINGS(X)
#undef X

__attribute__((visibility("default"))) int luaopen_systole_core(lua_State *L) {
  luaL_checkversion(L);
  lua_newtable(L);
#define X(name) bind_##name(L);
  BINDINGS(X)
#undef X
  return 1;
}
