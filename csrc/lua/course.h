// What the bindings of courses, trials and sweeps share.
#ifndef SYSTOLE_LUA_COURSE_H
#define SYSTOLE_LUA_COURSE_H

#include "acting/trial.h"
#include "lua/binding.h"

// Replaces the IR on top of the stack by an empty course in that model.
Course *course_push(lua_State *L);

// Pushes nil, why a plan is not known to be valid, and whether that is undecided. Returns 3.
int course_push_refusal(lua_State *L, const Verification *result);

// Reads `{ scope =, depth =, through =, lifted = }` from the second argument.
CutRequest course_check_request(lua_State *L, const Course *course);

Trial *trial_check(lua_State *L, int index);

// Pushes the trial's course, and above it the IR that the course is in.
void trial_push_domain(lua_State *L, int index);

// trial:sweep() -> sweep
int sweep_new(lua_State *L);

#endif
