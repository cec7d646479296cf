#include "lua/export.h"

#include "lua/facts.h"
#include "lua/import_bodies.h"
#include "lua/import_formulas.h"

enum { STACK_MARGIN = 8, MAX_EXACT_INTEGER_BITS = 53 };

Exporter export_begin(lua_State *L, const Model *model) {
  binding_push_from_module(L, "systole.node.kinds", "metatables");
  luaL_checktype(L, -1, LUA_TTABLE);
  return (Exporter){.L = L, .model = model, .metatables = lua_gettop(L)};
}

static void push_node(Exporter *out, const char *kind, int field_count) {
  luaL_checkstack(out->L, STACK_MARGIN, NULL);
  lua_createtable(out->L, 0, field_count);
  if (lua_getfield(out->L, out->metatables, kind) == LUA_TTABLE)
    lua_setmetatable(out->L, -2);
  else
    lua_pop(out->L, 1);
}

// These move the value on top of the stack into the table below it.
static void set(Exporter *out, const char *field) {
  lua_setfield(out->L, -2, field);
}

static void append(Exporter *out) {
  lua_rawseti(out->L, -2, (lua_Integer)lua_rawlen(out->L, -2) + 1);
}

static void set_string(Exporter *out, const char *field, const char *value) {
  lua_pushstring(out->L, value);
  set(out, field);
}

static void set_name(Exporter *out, const char *field, Symbol name) {
  if (name != NONE)
    set_string(out, field, model_name(out->model, name));
}

static void set_boolean(Exporter *out, const char *field, bool value) {
  lua_pushboolean(out->L, value);
  set(out, field);
}

static void set_flag(Exporter *out, const char *field, bool value) {
  if (value)
    set_boolean(out, field, true);
}

static void set_type(Exporter *out, int type) {
  set_name(out, "type", out->model->types.items[type].name);
}

// A whole amount becomes an integer, which prints without ".0".
static void set_value(Exporter *out, double value) {
  if (value < (double)(1LL << MAX_EXACT_INTEGER_BITS) && value == (double)(lua_Integer)value)
    lua_pushinteger(out->L, (lua_Integer)value);
  else
    lua_pushnumber(out->L, value);
  set(out, "value");
}

// Pushes the list of what `export_item` pushes for a pointer to each item of a vector.
#define EXPORT_LIST(out, vec, export_item)                                                         \
  do {                                                                                             \
    lua_createtable((out)->L, (vec).count, 0);                                                     \
    for (int i = 0; i < (vec).count; i++) {                                                        \
      export_item((out), &(vec).items[i]);                                                         \
      lua_rawseti((out)->L, -2, i + 1);                                                            \
    }                                                                                              \
  } while (0)

static void export_term(Exporter *out, const Term *term) {
  binding_push_name(out->L, out->model,
                    term_is_variable(*term) ? out->variables->items[term_variable(*term)].name
                                            : out->model->objects.items[*term].name);
}

static void set_args(Exporter *out, Terms args) {
  EXPORT_LIST(out, args, export_term);
  set(out, "args");
}

static void export_variable(Exporter *out, const int *index) {
  const Variable *variable = &out->variables->items[*index];
  push_node(out, "parameter", 2);
  set_name(out, "name", variable->name);
  set_type(out, variable->type);
}

static void set_variables(Exporter *out, Ints variables) {
  EXPORT_LIST(out, variables, export_variable);
  set(out, "variables");
}

static void set_parameters(Exporter *out, const Variables *variables) {
  out->variables = variables;
  lua_newtable(out->L);
  for (int i = 0; i < variables->count; i++)
    if (!variables->items[i].quantified) {
      export_variable(out, &i);
      append(out);
    }
  set(out, "parameters");
}

static void export_formula(Exporter *out, const Formula *formula) {
  push_node(out, "formula", 4);
  set_string(out, "kind", formula_kind_names[formula->kind]);
  if (formula->kind == FORMULA_ATOM)
    set_name(out, "predicate", out->model->predicates.items[formula->predicate].name);
  if (formula->kind == FORMULA_SORTOF)
    set_type(out, formula->type);
  if (formula->kind == FORMULA_FORALL || formula->kind == FORMULA_EXISTS)
    set_variables(out, formula->variables);
  if (formula_is_literal(formula)) {
    set_boolean(out, "positive", formula->positive);
    set_args(out, formula->args);
  } else {
    EXPORT_LIST(out, formula->parts, export_formula);
    set(out, "parts");
  }
}

void export_condition(Exporter *out, Condition condition) {
  push_node(out, "condition", 0);
  EACH (const Formula, formula, condition) {
    export_formula(out, formula);
    append(out);
  }
}

static void set_condition(Exporter *out, const char *field, Condition condition) {
  export_condition(out, condition);
  set(out, field);
}

static void export_effect(Exporter *out, const Effect *effect) {
  push_node(out, "effect", 5);
  set_boolean(out, "positive", effect->positive);
  set_name(out, "predicate", out->model->predicates.items[effect->predicate].name);
  set_args(out, effect->args);
  set_variables(out, effect->variables);
  set_condition(out, "condition", effect->condition);
}

static void export_cost(Exporter *out, const Cost *cost) {
  lua_newtable(out->L);
  if (cost->function == NONE) {
    set_value(out, cost->value);
  } else {
    set_name(out, "name", out->model->functions.items[cost->function].name);
    set_args(out, cost->args);
  }
  if (!cost_is_unconditional(cost)) {
    set_variables(out, cost->variables);
    set_condition(out, "condition", cost->condition);
  }
}

static void export_mark(Exporter *out, const Mark *mark) {
  push_node(out, "step", 5);
  set_string(out, "kind", step_kind_names[STEP_MARK]);
  set_name(out, "task", mark->task);
  set_name(out, "method", mark->method);
  set_args(out, mark->args);
  lua_pushinteger(out->L, mark->children);
  set(out, "children");
}

static void export_action(Exporter *out, const Action *action) {
  push_node(out, "action", 7);
  set_name(out, "name", action->name);
  set_parameters(out, &action->variables);
  set_condition(out, "precondition", action->precondition);
  EXPORT_LIST(out, action->effects, export_effect);
  set(out, "effects");
  EXPORT_LIST(out, action->cost, export_cost);
  set(out, "cost");
  EXPORT_LIST(out, action->marks, export_mark);
  set(out, "marks");
  set_flag(out, "hidden", action->hidden);
}

static void export_step(Exporter *out, const Step *step) {
  if (step->kind == STEP_MARK) {
    export_mark(out, &step->mark);
    return;
  }
  push_node(out, "step", 4);
  set_string(out, "kind", step_kind_names[step->kind]);
  if (step->kind == STEP_CHECK) {
    set_condition(out, "condition", step->condition);
    return;
  }
  set_name(out, "name", model_callee_name(out->model, step));
  set_args(out, step->args);
  if (step->guard != GUARD_NONE)
    set_string(out, "guard", guard_names[step->guard - 1]);
}

static void export_position(Exporter *out, const int *index) {
  lua_pushinteger(out->L, *index + 1);
}

static void export_ordering(Exporter *out, const Ordering *ordering) {
  lua_createtable(out->L, 2, 0);
  export_position(out, &ordering->before);
  append(out);
  export_position(out, &ordering->after);
  append(out);
}

static void export_method(Exporter *out, const Method *method) {
  push_node(out, method->task == NONE ? "network" : "method", 6);
  set_parameters(out, &method->variables);
  if (method->task != NONE) {
    set_name(out, "name", method->name);
    push_node(out, "head", 2);
    set_name(out, "name", out->model->tasks.items[method->task].name);
    set_args(out, method->task_args);
    set(out, "task");
  }
  set_condition(out, "precondition", method->precondition);
  EXPORT_LIST(out, method->steps, export_step);
  set(out, "steps");
  if (method->partially_ordered) {
    EXPORT_LIST(out, method->ordering, export_ordering);
    set(out, "ordering");
  }
  if (method->written_order.count > 0) {
    EXPORT_LIST(out, method->written_order, export_position);
    set(out, "written_order");
  }
}

static void export_signature(Exporter *out, const char *kind, Symbol name,
                             const Variables *parameters) {
  push_node(out, kind, 2);
  set_name(out, "name", name);
  set_parameters(out, parameters);
}

static void export_task(Exporter *out, const Task *task) {
  export_signature(out, "task", task->name, &task->parameters);
}

static void export_predicate(Exporter *out, const Predicate *predicate) {
  export_signature(out, "signature", predicate->name, &predicate->parameters);
  if (predicate->original != predicate->name)
    set_name(out, "original", predicate->original);
}

static void export_function(Exporter *out, const Function *function) {
  export_signature(out, "signature", function->name, &function->parameters);
  set_flag(out, "partial", function->partial);
}

static void export_object(Exporter *out, const Object *object) {
  push_node(out, "object", 2);
  set_name(out, "name", object->name);
  set_type(out, object->type);
  set_flag(out, "constant", object->constant);
  if (object->original != object->name)
    set_name(out, "original", object->original);
}

static void export_type_name(Exporter *out, const int *type) {
  binding_push_name(out->L, out->model, out->model->types.items[*type].name);
}

static void export_types(Exporter *out) {
  lua_newtable(out->L);
  EACH (const Type, type, out->model->types) {
    if (type == &out->model->types.items[ROOT_TYPE] && type->parents.count == 0)
      continue;
    push_node(out, "type", 2);
    set_name(out, "name", type->name);
    EXPORT_LIST(out, type->parents, export_type_name);
    set(out, "parents");
    append(out);
  }
}

static void export_values(Exporter *out) {
  lua_newtable(out->L);
  EACH (const Function, function, out->model->functions)
    for (int row = 0, arity = function->parameters.count; row < function->values.count; row++) {
      lua_createtable(out->L, 0, 3);
      set_name(out, "name", function->name);
      set_args(out, (Terms){arity ? &function->args.items[(size_t)row * arity] : NULL, arity, 0});
      set_value(out, function->values.items[row]);
      append(out);
    }
}

// core.export_header(ir) -> a table of the fields that are names or flags
static int export_header(lua_State *L) {
  const Model *model = binding_check_model(L, 1);
  Exporter *out = &(Exporter){.L = L, .model = model};
  lua_newtable(L);
  set_name(out, "domain_name", model->domain_name);
  set_name(out, "problem_name", model->problem_name);
  set_name(out, "incomplete", model->incomplete);
  set_flag(out, "has_costs", model->has_costs);
  set_flag(out, "classical", model->classical);
  return 1;
}

// core.export(ir, field) -> a new copy of any other field
static int export_field(lua_State *L) {
  enum { TYPES, OBJECTS, PREDICATES, FUNCTIONS, VALUES, TASKS, ACTIONS, METHODS, FACTS, NETWORK };
  const Model *model = binding_check_model(L, 1);
  int field = luaL_checkoption(L, 2, NULL,
                               FIELDS("types", "objects", "predicates", "functions", "values",
                                      "tasks", "actions", "methods", "facts", "network", "goal"));
  Exporter exporter = export_begin(L, model), *out = &exporter;
  out->variables = &model->goal.variables;
  // clang-format off
  switch (field) {
  case TYPES:      export_types(out); break;
  case OBJECTS:    EXPORT_LIST(out, model->objects, export_object); break;
  case PREDICATES: EXPORT_LIST(out, model->predicates, export_predicate); break;
  case FUNCTIONS:  EXPORT_LIST(out, model->functions, export_function); break;
  case VALUES:     export_values(out); break;
  case TASKS:      EXPORT_LIST(out, model->tasks, export_task); break;
  case ACTIONS:    EXPORT_LIST(out, model->actions, export_action); break;
  case METHODS:    EXPORT_LIST(out, model->methods, export_method); break;
  case FACTS:      facts_push_initial_state(L, model); break;
  case NETWORK:    export_method(out, &model->network); break;
  default:         export_condition(out, model->goal.condition); break;
  }
  // clang-format on
  return 1;
}

// core.is_partially_ordered(ir) -> whether the network or any method is
static int is_partially_ordered(lua_State *L) {
  lua_pushboolean(L, model_is_partially_ordered(binding_check_model(L, 1)));
  return 1;
}

void bind_export(lua_State *L) {
  static const luaL_Reg functions[] = {{"export", export_field},
                                       {"export_header", export_header},
                                       {"is_partially_ordered", is_partially_ordered},
                                       {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
