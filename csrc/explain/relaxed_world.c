#include "explain/relaxed_world.h"

#include "plan/text.h"

static Predicate where_defined(Arena *arena, Model *model, const Function *function) {
  Text name = {.arena = arena};
  text_format(&name, "= %s", model_name(model, function->name));
  Symbol symbol = interner_add(arena, &model->symbols, name.bytes.items, (size_t)name.bytes.count);
  return (Predicate){.name = symbol,
                     .parameters = function->parameters,
                     .fact_count = function->values.count,
                     .facts = function->args};
}

void relaxed_world_init(RelaxedWorld *relaxed, Arena *arena, const Model *model) {
  *relaxed = (RelaxedWorld){.arena = arena, .model = *model};
  Model *copy = &relaxed->model;
  copy->symbols = interner_copy(arena, &model->symbols);
  COPY_VEC(arena, copy->predicates, model->predicates);
  EACH (const Function, function, model->functions)
    PUSH(arena, copy->predicates, where_defined(arena, copy, function));
  relaxed->predicate_count = copy->predicates.count;
  for (int i = 0; i < relaxed->predicate_count; i++) {
    Predicate twin = copy->predicates.items[i];
    PUSH(arena, copy->predicates, twin);
  }
  relaxed->world = world_new(arena, copy);
  relaxed->solver.world = &relaxed->world;
}

void relaxed_world_adapt(const RelaxedWorld *relaxed, Condition condition) {
  EACH (Formula, formula, condition) {
    if (formula->kind == FORMULA_ATOM && !formula->positive)
      formula->predicate += relaxed->predicate_count;
    relaxed_world_adapt(relaxed, formula->parts);
  }
}

Scope relaxed_world_scope(RelaxedWorld *relaxed, const Question *question) {
  RESERVE(relaxed->arena, relaxed->values, question->variables.count + 1);
  return scope_new(&question->variables, relaxed->values.items);
}

typedef struct {
  RelaxedWorld *relaxed;
  Terms args;
} Collector;

static void collect(void *context, const Scope *scope) {
  const Collector *collector = context;
  RelaxedWorld *relaxed = collector->relaxed;
  PUSH(relaxed->arena, relaxed->rows, NONE);
  EACH (const Term, term, collector->args)
    PUSH(relaxed->arena, relaxed->rows, scope_value(scope, *term));
}

bool relaxed_world_ask(RelaxedWorld *relaxed, const Question *question, Scope scope,
                       int64_t max_work) {
  Solver *solver = &relaxed->solver;
  solver->work = 0;
  solver->work_limit = max_work;
  relaxed->rows.count = relaxed->required.count = 0;
  EACH (const Term, term, question->args)
    if (scope_value(&scope, *term) == OPEN)
      PUSH(relaxed->arena, relaxed->required, term_variable(*term));
  Collector collector = {relaxed, question->args};
  if (relaxed->required.count > 0)
    solver_enumerate(solver, scope, question->condition, relaxed->required, collect, &collector);
  else if (solver_satisfiable(solver, scope, question->condition))
    collect(&collector, &scope);
  return solver->work <= max_work;
}

static bool set_rows(RelaxedWorld *relaxed, int predicate, bool truth) {
  int width = 1 + relaxed->model.predicates.items[predicate].parameters.count;
  for (int i = 0; i < relaxed->rows.count; i += width)
    relaxed->rows.items[i] = predicate;
  int changes = relaxed->world.log.count;
  Ints none = {0};
  world_step(&relaxed->world, truth ? none : relaxed->rows, truth ? relaxed->rows : none);
  return relaxed->world.log.count > changes;
}

bool relaxed_world_allow(RelaxedWorld *relaxed, int predicate, bool truth) {
  return set_rows(relaxed, truth ? predicate : predicate + relaxed->predicate_count, truth);
}

void relaxed_world_force(RelaxedWorld *relaxed, int predicate, bool truth) {
  set_rows(relaxed, predicate, truth);
  set_rows(relaxed, predicate + relaxed->predicate_count, truth);
}
