// Plans as userdata. lua/systole/plan.lua wraps them.
#ifndef SYSTOLE_LUA_PLAN_H
#define SYSTOLE_LUA_PLAN_H

#include "lua/binding.h"
#include "plan/plan.h"
#include "plan/text.h"

// Pushes an empty plan. It must have ids before Lua sees it.
Plan *binding_push_plan(lua_State *L);

Plan *binding_check_plan(lua_State *L, int index);

static inline void binding_push_text(lua_State *L, const Text *text) {
  lua_pushlstring(L, text->bytes.items, (size_t)text->bytes.count);
}

#endif
