// Sweeps as userdata.
#include "acting/sweep.h"
#include "ir/copy.h"
#include "lua/course.h"
#include "lua/plan.h"

typedef struct {
  Arena arena;
  Sweep sweep;
} SweepObject;

enum { TRIAL_VALUE = 1 };

static const BindingClass sweep_class;

// Pushes the trial, which must still be open.
static Sweep *check_sweep(lua_State *L) {
  SweepObject *self = binding_check(L, 1, &sweep_class);
  lua_getiuservalue(L, 1, TRIAL_VALUE);
  trial_check(L, -1);
  return &self->sweep;
}

static CutRequest check_request(lua_State *L, const Sweep *sweep) {
  CutRequest request = course_check_request(L, sweep->course);
  luaL_argcheck(L, sweep_reaches(sweep, request.scope), 2, "the sweep has passed it");
  return request;
}

// sweep:reaches(node) -> whether the node can still be the scope of a patch
static int reaches(lua_State *L) {
  lua_Integer node = luaL_checkinteger(L, 2);
  const Sweep *sweep = check_sweep(L);
  luaL_argcheck(L, node >= 0 && node < sweep->course->nodes.count, 2, "no such node");
  lua_pushboolean(L, sweep_reaches(sweep, (int)node));
  return 1;
}

// sweep:problem(request, ir) -> ir. The given one may differ from the course's only in its guards.
static int problem(lua_State *L) {
  const Model *domain = binding_check_model(L, 3);
  Sweep *sweep = check_sweep(L);
  CutRequest request = check_request(L, sweep);
  Problem found = sweep_problem(sweep, request, domain, binding_push_scratch(L));
  model_copy(binding_push_model(L), &found.model);
  return 1;
}

// sweep:patch(request, plan) -> true, the node of the next fault if any | nil, why, is_undecided
static int patch(lua_State *L) {
  Plan *plan = binding_check_plan(L, 3);
  Sweep *sweep = check_sweep(L);
  const Verification *result = sweep_patch(sweep, check_request(L, sweep), plan);
  if (result->verdict != VERDICT_VALID)
    return course_push_refusal(L, result);
  int fault = sweep_find_fault(sweep);
  lua_pushboolean(L, true);
  if (fault != NONE)
    lua_pushinteger(L, fault);
  return fault == NONE ? 1 : 2;
}

// sweep:course() -> the course with all the patches, or nothing if there is none
static int course(lua_State *L) {
  const Sweep *sweep = check_sweep(L);
  if (sweep->patches.count == 0)
    return 0;
  int trial = lua_gettop(L);
  Arena *scratch = binding_push_scratch(L);
  trial_push_domain(L, trial);
  sweep_graft(sweep, course_push(L), scratch);
  return 1;
}

static const luaL_Reg methods[] = {
    {"reaches", reaches}, {"problem", problem}, {"patch", patch}, {"course", course}, {NULL, NULL}};
static const BindingClass sweep_class = {.name = "systole.Sweep",
                                         .size = sizeof(SweepObject),
                                         .user_values = TRIAL_VALUE,
                                         .methods = methods,
                                         .release = binding_release_arena};

int sweep_new(lua_State *L) {
  Trial *trial = trial_check(L, 1);
  SweepObject *self = binding_new(L, &sweep_class);
  self->arena.allocator = binding_allocator(L);
  self->sweep = sweep_start(trial, &self->arena);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, TRIAL_VALUE);
  return 1;
}
