// Courses and their trials as userdata. lua/systole/acting drives them. Nodes are numbered as in C.
#include "lua/course.h"

#include "ir/copy.h"
#include "lua/facts.h"
#include "lua/plan.h"
#include "plan/verify.h"

typedef struct {
  Arena arena;
  Course course;
} CourseObject;

typedef struct {
  Arena arena;
  Model model; // shares its domain with the course's
  Trial trial;
} TrialObject;

enum { MODEL_VALUE = 1, COURSE_VALUE = 1 }; // the user values of a course and of a trial

static const BindingClass course_class, trial_class;

static const Course *check_course(lua_State *L) {
  return &((CourseObject *)binding_check(L, 1, &course_class))->course;
}

Trial *trial_check(lua_State *L, int index) {
  return &((TrialObject *)binding_check(L, index, &trial_class))->trial;
}

static int check_up_to(lua_State *L, int index, int most) {
  lua_Integer value = luaL_checkinteger(L, index);
  luaL_argcheck(L, value >= 0 && value <= most, index, "out of range");
  return (int)value;
}

Course *course_push(lua_State *L) {
  const Model *model = binding_check_model(L, -1);
  CourseObject *self = binding_new(L, &course_class);
  self->arena.allocator = binding_allocator(L);
  self->course = (Course){.arena = &self->arena, .model = model};
  lua_insert(L, -2);
  lua_setiuservalue(L, -2, MODEL_VALUE);
  return &self->course;
}

static void set_integer(lua_State *L, const char *field, int value) {
  if (value != NONE) {
    lua_pushinteger(L, value);
    lua_setfield(L, -2, field);
  }
}

static void push_symbol(lua_State *L, const Course *course, int symbol) {
  lua_pushlstring(L, interner_key(&course->symbols, symbol),
                  interner_key_size(&course->symbols, symbol));
}

// course:node(node) -> { id =, name =, args =, method = }, parent, depth, whether it is under way
static int node(lua_State *L) {
  const Course *course = check_course(L);
  int index = check_up_to(L, 2, course->nodes.count - 1);
  luaL_argcheck(L, index != NETWORK_NODE, 2, "the network is no task");
  const CourseNode *found = &course->nodes.items[index];
  lua_createtable(L, 0, 4);
  set_integer(L, "id", found->progress == PENDING ? found->id : NONE);
  push_symbol(L, course, found->call.task);
  lua_setfield(L, -2, "name");
  lua_createtable(L, found->call.arg_count, 0);
  for (int i = 0; i < found->call.arg_count; i++) {
    push_symbol(L, course, course->numbers.items[found->call.first_arg + i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "args");
  if (found->method != NONE) {
    push_symbol(L, course, found->call.method);
    lua_setfield(L, -2, "method");
  }
  lua_pushinteger(L, found->parent);
  lua_pushinteger(L, found->depth);
  lua_pushboolean(L, found->progress == UNDER_WAY);
  return 4;
}

// course:action(turn) -> its node, or nothing if it is past the last
static int action(lua_State *L) {
  const Course *course = check_course(L);
  int turn = check_up_to(L, 2, course->actions.count);
  if (turn < course->actions.count)
    lua_pushinteger(L, course->actions.items[turn]);
  return turn < course->actions.count;
}

// course:depth() -> that of the deepest task under way, or 0
static int depth(lua_State *L) {
  int deepest = 0;
  EACH (const CourseNode, task, check_course(L)->nodes)
    if (task->progress == UNDER_WAY && task->depth > deepest)
      deepest = task->depth;
  lua_pushinteger(L, deepest);
  return 1;
}

// course:numbered() -> a course with the ids of a plan of its own
static int numbered(lua_State *L) {
  const Course *from = check_course(L);
  Arena *scratch = binding_push_scratch(L);
  lua_getiuservalue(L, 1, MODEL_VALUE);
  course_graft(course_push(L), from, (Patches){0}, scratch);
  return 1;
}

// course:try(facts) -> trial, { verdict =, why =, fault =, possible =, cost =, plan = }, or
// nothing if the facts do not fit the model. `possible` counts the actions that can be done.
static int try(lua_State *L) {
  static const char *const verdicts[] = {
      [VERDICT_VALID] = "valid", [VERDICT_INVALID] = "invalid", [VERDICT_UNDECIDED] = "undecided"};
  const Course *course = check_course(L);
  const Facts *facts = facts_check(L, 2);
  TrialObject *self = binding_new(L, &trial_class);
  self->arena.allocator = binding_allocator(L);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, COURSE_VALUE);
  lua_createtable(L, 0, 7);

  Model *model = &self->model;
  *model = *course->model;
  model->network = cut_make(course, cut_of_rest(), &self->arena).network;
  COPY_VEC(&self->arena, model->predicates, model->predicates);
  if (!facts_become_initial_state(facts, model, &self->arena))
    return 0;
  self->trial = trial_run(course, model, binding_push_plan(L), &self->arena);
  lua_setfield(L, -2, "plan");

  const Verification *result = &self->trial.result;
  lua_pushstring(L, verdicts[result->verdict]);
  lua_setfield(L, -2, "verdict");
  if (result->verdict == VERDICT_VALID)
    lua_pushnumber(L, result->cost);
  else
    binding_push_text(L, &result->why);
  lua_setfield(L, -2, result->verdict == VERDICT_VALID ? "cost" : "why");
  set_integer(L, "fault", self->trial.fault);
  set_integer(L, "possible", result->world.log_sizes.count - 1);
  return 2;
}

void trial_push_domain(lua_State *L, int index) {
  lua_getiuservalue(L, index, COURSE_VALUE);
  lua_getiuservalue(L, -1, MODEL_VALUE);
}

// trial:after(count, is_eager) -> course
static int after(lua_State *L) {
  const Trial *trial = trial_check(L, 1);
  int count = check_up_to(L, 2, trial->course->actions.count);
  bool is_eager = lua_toboolean(L, 3);
  Arena *scratch = binding_push_scratch(L);
  Timing timing = {trial_times(trial, scratch), is_eager};
  trial_push_domain(L, 1);
  course_advance(course_push(L), trial->course, count, timing, scratch);
  return 1;
}

// trial:state(time) -> facts
static int state(lua_State *L) {
  World *world = &trial_check(L, 1)->result.world;
  int time = check_up_to(L, 2, world->log_sizes.count - 1);
  Model reached = model_at_time(world, time, binding_push_scratch(L));
  facts_push_initial_state(L, &reached);
  return 1;
}

// trial:apply(facts, from, to) makes the changes of the actions between two times.
static int apply(lua_State *L) {
  const World *world = &trial_check(L, 1)->result.world;
  Facts *facts = facts_check(L, 2);
  int to = check_up_to(L, 4, world->log_sizes.count - 1), from = check_up_to(L, 3, to);
  for (int i = world->log_sizes.items[from]; i < world->log_sizes.items[to]; i++) {
    Change change = world->log.items[i];
    facts_set(facts, world->model, change.predicate,
              world_fact(world, change.predicate, change.fact), change.added);
  }
  return 0;
}

static int optional_field(lua_State *L, const char *field, int most, int initial) {
  int value = lua_getfield(L, 2, field) == LUA_TNIL ? initial : check_up_to(L, -1, most);
  lua_pop(L, 1);
  return value;
}

CutRequest course_check_request(lua_State *L, const Course *course) {
  luaL_checktype(L, 2, LUA_TTABLE);
  int last = course->nodes.count - 1;
  CutRequest request = {optional_field(L, "scope", last, NETWORK_NODE),
                        optional_field(L, "depth", INT_MAX, INT_MAX),
                        optional_field(L, "through", last, NONE),
                        lua_getfield(L, 2, "lifted") != LUA_TNIL && lua_toboolean(L, -1)};
  lua_pop(L, 1);
  luaL_argcheck(L,
                request.depth > 0 && !course_is_action(course, request.scope) &&
                    course->nodes.items[request.scope].progress != FINISHED,
                2, "no such cut");
  return request;
}

// course:tasks(request) -> the nodes of the cut, and whether they are partially ordered
static int tasks(lua_State *L) {
  const Course *course = check_course(L);
  CutRequest request = course_check_request(L, course);
  Cut cut = cut_make(course, request, binding_push_scratch(L));
  lua_createtable(L, cut.tasks.count, 0);
  for (int i = 0; i < cut.tasks.count; i++) {
    lua_pushinteger(L, cut.tasks.items[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_pushboolean(L, cut.network.partially_ordered);
  return 2;
}

// trial:model() -> the ir of the remaining problem
static int model(lua_State *L) {
  const Model *rest = trial_check(L, 1)->result.world.model;
  model_copy(binding_push_model(L), rest);
  return 1;
}

static bool has_checks(const Model *model) {
  for (int i = 0; i <= model->methods.count; i++)
    EACH (const Step, step,
          (i < model->methods.count ? &model->methods.items[i] : &model->network)->steps)
      if (step->kind == STEP_CHECK)
        return true;
  return false;
}

int course_push_refusal(lua_State *L, const Verification *result) {
  lua_pushnil(L);
  binding_push_text(L, &result->why);
  lua_pushboolean(L, result->verdict == VERDICT_UNDECIDED);
  return 3;
}

// core.course(ir, plan) -> course | nil, why, is_undecided
static int new_course(lua_State *L) {
  const Model *model = binding_check_model(L, 1);
  Plan *plan = binding_check_plan(L, 2);
  if (model_is_partially_ordered(model) && has_checks(model))
    binding_raise(L, "unsupported",
                  "cannot follow a plan if the original model has both checks and a partial order");
  Arena *scratch = binding_push_scratch(L);
  Verification derived = plan_derive(scratch, model, plan);
  if (derived.verdict != VERDICT_VALID)
    return course_push_refusal(L, &derived);
  lua_pushvalue(L, 1);
  course_start(course_push(L), plan, &derived, scratch);
  return 1;
}

static const luaL_Reg course_methods[] = {
    {"node", node},   {"action", action}, {"depth", depth}, {"numbered", numbered},
    {"tasks", tasks}, {"try", try},       {NULL, NULL}};
static const BindingClass course_class = {.name = "systole.Course",
                                          .size = sizeof(CourseObject),
                                          .user_values = MODEL_VALUE,
                                          .methods = course_methods,
                                          .release = binding_release_arena};

static const luaL_Reg trial_methods[] = {{"after", after}, {"state", state},     {"apply", apply},
                                         {"model", model}, {"sweep", sweep_new}, {NULL, NULL}};
static const BindingClass trial_class = {.name = "systole.Trial",
                                         .size = sizeof(TrialObject),
                                         .user_values = COURSE_VALUE,
                                         .methods = trial_methods,
                                         .release = binding_release_arena};

void bind_course(lua_State *L) {
  lua_pushcfunction(L, new_course);
  lua_setfield(L, -2, "course");
}
