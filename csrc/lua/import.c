// Turns the tables of lua/systole/ir.lua into the C IR. This is also the IR's check: whatever it
// accepts meets every invariant in ir/model.h.
#include "lua/facts.h"
#include "lua/import_bodies.h"
#include "lua/import_formulas.h"

static void import_types(Importer *in) {
  Model *model = in->model;
  Symbol root = model->types.items[ROOT_TYPE].name;
  for (List list = import_list(in, "types"); import_next(in, &list);) {
    import_node(in, "a type", FIELDS("name", "parents"));
    if (import_symbol(in, "name") == root) {
      import_declare(in, NAMES_TYPE, ROOT_TYPE);
    } else {
      Type type = {.name = import_declare(in, NAMES_TYPE, model->types.count)};
      PUSH(in->arena, model->types, type);
    }
  }
  *import_meaning(in, NAMES_TYPE, root) = ROOT_TYPE;
  for (List list = import_list(in, "types"); import_next(in, &list);) {
    import_node(in, "a type", NULL);
    Type *type = &model->types.items[import_reference(in, "name", NAMES_TYPE)];
    in->declaration = type->name;
    for (List parents = import_list(in, "parents"); import_next(in, &parents);)
      PUSH(in->arena, type->parents, import_reference(in, NULL, NAMES_TYPE));
  }
}

static void import_objects(Importer *in) {
  for (List list = import_list(in, "objects"); import_next(in, &list);) {
    import_node(in, "an object", FIELDS("name", "type", "constant", "original"));
    Object object = {.name = import_declare(in, NAMES_OBJECT, list.index)};
    if (model_name(in->model, object.name)[0] == '?')
      import_fail(in, "only a variable's name can start with '?'");
    object.original = import_optional_symbol(in, "original", object.name);
    object.type = import_has(in, "type") ? import_reference(in, "type", NAMES_TYPE) : ROOT_TYPE;
    object.constant = import_flag(in, "constant");
    PUSH(in->arena, in->model->objects, object);
  }
}

// Objects can be many, and few passes read them. So they need not travel through Lua.
static void inherit_objects(Importer *in, const Model *base) {
  import_enter(in, "objects");
  EACH (const Object, inherited, base->objects) {
    Object object = *inherited;
    in->declaration = object.name = model_intern(in->model, model_name(base, object.name));
    object.original = model_intern(in->model, model_name(base, object.original));
    Symbol type = model_intern(in->model, model_name(base, base->types.items[object.type].name));
    object.type = import_resolve(in, NAMES_TYPE, type);
    *import_meaning(in, NAMES_OBJECT, object.name) = in->model->objects.count;
    PUSH(in->arena, in->model->objects, object);
  }
  import_leave(in);
}

static Symbol import_signature(Importer *in, Namespace space, int index, Variables *parameters) {
  Symbol name = import_declare(in, space, index);
  import_begin_variables(in, parameters);
  import_parameters(in);
  import_end_variables(in);
  if (parameters->count > MAX_ARITY)
    import_fail(in, "more than %d parameters", MAX_ARITY);
  return name;
}

static void import_relations(Importer *in) {
  for (List list = import_list(in, "predicates"); import_next(in, &list);) {
    Predicate predicate = {0};
    import_node(in, "a name and parameters", FIELDS("name", "parameters", "original"));
    predicate.name = import_signature(in, NAMES_PREDICATE, list.index, &predicate.parameters);
    predicate.original = import_optional_symbol(in, "original", predicate.name);
    PUSH(in->arena, in->model->predicates, predicate);
  }
  for (List list = import_list(in, "functions"); import_next(in, &list);) {
    Function function = {0};
    import_node(in, "a name and parameters", FIELDS("name", "parameters", "partial"));
    function.name = import_signature(in, NAMES_FUNCTION, list.index, &function.parameters);
    function.partial = import_flag(in, "partial");
    PUSH(in->arena, in->model->functions, function);
  }
}

static void import_values(Importer *in) {
  Interner *given = NEW(in->scratch, Interner, in->model->functions.count);
  for (List list = import_list(in, "values"); import_next(in, &list);) {
    import_node(in, "a function's value", FIELDS("name", "args", "value"));
    Terms args;
    int index = import_application(in, &args);
    Function *function = &in->model->functions.items[index];
    if (interner_add_ints(in->scratch, &given[index], args.items, args.count) <
        function->values.count)
      import_fail(in, "'%s' has a value for these arguments already",
                  model_name(in->model, function->name));
    ints_append(in->arena, &function->args, args.items, args.count);
    PUSH(in->arena, function->values, import_amount(in, "value"));
  }
}

static int resolve_key(Importer *in, Namespace space, const Interner *interner, int id) {
  return import_resolve(in, space,
                        interner_add(in->arena, &in->model->symbols, interner_key(interner, id),
                                     interner_key_size(interner, id)));
}

// `objects` caches, for each name in the store, its object plus one.
static void import_rows(Importer *in, const Facts *facts, int id, int *objects) {
  const FactRows *relation = &facts->relations.items[id];
  in->declaration = NONE;
  int index = resolve_key(in, NAMES_PREDICATE, &facts->predicates, id);
  Predicate *predicate = &in->model->predicates.items[index];
  in->declaration = predicate->name;
  if (relation->arity != predicate->parameters.count)
    import_fail(in, "the predicate takes %d argument(s), not %d", predicate->parameters.count,
                relation->arity);
  predicate->fact_count = relation->count;
  RESERVE(in->arena, predicate->facts, relation->rows.count);
  for (int row = 0; row < relation->present.count; row++)
    for (int i = 0; i < relation->arity && relation->present.items[row]; i++) {
      int name = relation->rows.items[row * relation->arity + i];
      if (!objects[name])
        objects[name] = resolve_key(in, NAMES_OBJECT, &facts->names, name) + 1;
      predicate->facts.items[predicate->facts.count++] = objects[name] - 1;
    }
}

static void import_facts(Importer *in) {
  if (import_enter(in, "facts")) {
    const Facts *facts = facts_test(in->L, -1);
    if (!facts)
      import_fail(in, "expected a store made by systole.facts(), got a %s",
                  luaL_typename(in->L, -1));
    int *objects = NEW(in->scratch, int, facts->names.keys.count);
    for (int id = 0; id < facts->relations.count; id++)
      if (facts->relations.items[id].count > 0)
        import_rows(in, facts, id, objects);
  }
  import_leave(in);
}

static void import_hierarchy(Importer *in) {
  Model *model = in->model;
  for (List list = import_list(in, "actions"); import_next(in, &list);) {
    import_node(in, "an action", NULL);
    Action action = {.name = import_declare(in, NAMES_CALLEE, list.index)};
    import_node(in, "an action",
                FIELDS("name", "parameters", "precondition", "effects", "cost", "marks", "hidden"));
    import_action(in, &action);
    PUSH(in->arena, model->actions, action);
  }
  for (List list = import_list(in, "tasks"); import_next(in, &list);) {
    Task task = {0};
    int callee = model->actions.count + list.index;
    import_node(in, "a name and parameters", FIELDS("name", "parameters"));
    task.name = import_signature(in, NAMES_CALLEE, callee, &task.parameters);
    *import_meaning(in, NAMES_TASK, task.name) = list.index;
    PUSH(in->arena, model->tasks, task);
  }
  for (List list = import_list(in, "methods"); import_next(in, &list);) {
    Method method = {0};
    import_method(in, &method, list.index);
    PUSH(in->arena, model->methods, method);
  }
  if (import_enter(in, "network"))
    import_network(in, &model->network);
  import_leave(in);
}

static void import_model(Importer *in, const Model *base) {
  Model *model = in->model;
  import_node(in, "a table of fields",
              FIELDS("domain_name", "problem_name", "types", "objects", "predicates", "functions",
                     "values", "tasks", "actions", "methods", "facts", "network", "goal",
                     "has_costs", "classical", "incomplete"));
  model->domain_name = import_optional_symbol(in, "domain_name", model->domain_name);
  model->problem_name = import_optional_symbol(in, "problem_name", model->problem_name);
  model->incomplete = import_optional_symbol(in, "incomplete", NONE);
  model->has_costs = import_flag(in, "has_costs");
  model->classical = import_flag(in, "classical");
  import_types(in);
  if (base)
    inherit_objects(in, base);
  else
    import_objects(in);
  import_relations(in);
  import_values(in);
  import_facts(in);
  import_hierarchy(in);
  import_begin_variables(in, &model->goal.variables);
  model->goal.condition = import_condition(in, "goal");
  import_end_variables(in);
}

// core.import(fields, add_marks[, ir_with_the_objects]) -> ir
static int import(lua_State *L) {
  lua_settop(L, 3);
  const Model *base = lua_isnil(L, 3) ? NULL : binding_check_model(L, 3);
  Importer in = {.L = L, .add_marks = lua_toboolean(L, 2), .declaration = NONE};
  in.scratch = binding_push_scratch(L);
  in.model = binding_push_model(L);
  in.arena = &in.model->arena;
  lua_pushvalue(L, 1);
  import_model(&in, base);
  lua_pop(L, 1);
  return 1;
}

void bind_import(lua_State *L) {
  lua_pushcfunction(L, import);
  lua_setfield(L, -2, "import");
}
