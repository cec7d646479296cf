#include "ground/instances.h"

#include "analysis/hierarchy.h"
#include "ground/given.h"
#include "search/search.h"

struct OwnerQuery {
  bool is_compiled;
  Query query;
  Ints initial; // by slot
};

_Noreturn void grounder_give_up(Grounder *grounder) {
  longjmp(grounder->escape, 1);
}

static void run_out(Meter *meter) {
  grounder_give_up((Grounder *)meter);
}

Grounder *grounder_new(Arena *arena, const Model *model) {
  Grounder *grounder = NEW(arena, Grounder, 1);
  grounder->request = (Request){model, .options = search_default_options(), .bound = INFINITY};
  grounder->engine = (Engine){.meter = {.next_poll = INT64_MAX, .poll = run_out},
                              .request = &grounder->request,
                              .model = model,
                              .arena = arena};
  engine_init(&grounder->engine);
  grounder->needs = given_needs(arena, model);
  grounder->queries = NEW(arena, OwnerQuery, model->actions.count + model->methods.count + 1);
  grounder->joiner = grounder->engine.joiner;
  return grounder;
}

void grounder_require(Grounder *grounder, State *state) {
  grounder->joiner.state = state;
  grounder->joiner.relaxed = true;
}

bool grounder_try(Grounder *grounder, int64_t work, void (*job)(void *context), void *context) {
  Meter *meter = &grounder->engine.meter;
  meter->next_poll = work < INT64_MAX - meter->work ? meter->work + work : INT64_MAX;
  grounder->joiner.trail_size = 0;
  if (setjmp(grounder->escape))
    return false;
  job(context);
  return true;
}

const Variables *owner_variables(const Model *model, Owner owner) {
  return owner.is_action ? &model->actions.items[owner.index].variables
                         : &METHOD_OR_NETWORK(model, owner.index)->variables;
}

// Adds what a call needs: arguments of the right types, and the callee's condition.
static void add_call(const Grounder *grounder, QueryCompiler *compiler, Query *query,
                     const Step *call) {
  const Model *model = compiler->model;
  const Action *action = call->primitive ? &model->actions.items[call->callee] : NULL;
  QueryCompiler inner = *compiler;
  inner.variables = action ? &action->variables : &model->tasks.items[call->callee].parameters;
  inner.substitution = NEW(inner.arena, Term, inner.variables->count);
  for (int i = 0; i < call->args.count; i++) {
    inner.substitution[i] = call->args.items[i];
    Term parameter = term_of_variable(i);
    Formula typed = {FORMULA_SORTOF, .positive = true, .type = inner.variables->items[i].type,
                     .args = {.items = &parameter, .count = 1}};
    query_add(&inner, query, &(Condition){.items = &typed, .count = 1});
  }
  query_add(&inner, query, action ? &action->precondition : &grounder->needs[call->callee]);
  compiler->slots = inner.slots;
}

static void add_method(const Grounder *grounder, QueryCompiler *compiler, Query *query,
                       const Method *method) {
  query_add(compiler, query, &method->precondition);
  EACH (const Step, step, method->steps)
    if (step->kind == STEP_CALL)
      add_call(grounder, compiler, query, step);
    else if (step->kind == STEP_CHECK)
      query_add(compiler, query, &step->condition);
}

static void compile(Grounder *grounder, Owner owner, OwnerQuery *compiled) {
  const Model *model = grounder->engine.model;
  const Variables *variables = owner_variables(model, owner);
  QueryCompiler compiler = query_compiler_for(&grounder->engine.program.queries, variables);
  Query query = query_begin(&compiler, NULL);
  if (owner.is_action)
    query_add(&compiler, &query, &model->actions.items[owner.index].precondition);
  else
    add_method(grounder, &compiler, &query, METHOD_OR_NETWORK(model, owner.index));
  int kept = 0;
  EACH (const Test, test, query.tests)
    if (test->rigid || grounder->joiner.relaxed)
      query.tests.items[kept++] = *test;
  query.tests.count = kept;
  for (int i = 0; i < variables->count; i++)
    if (!variables->items[i].quantified) {
      query_ground(&compiler, &query, term_of_variable(i));
      query.impossible |= compiler.slots.items[i] == NO_VALUE;
    }
  query_finish(&compiler, &query);
  if (compiler.slots.count > grounder->slot_count) {
    grounder->slot_count = 2 * compiler.slots.count;
    grounder->joiner.bindings = NEW(compiler.arena, Value, grounder->slot_count);
    grounder->joiner.trail = NEW(compiler.arena, int, 2 * grounder->slot_count);
  }
  *compiled = (OwnerQuery){true, query, compiler.slots};
}

typedef struct {
  const Value *values;
  void (*visit)(void *context, const Value *values);
  void *context;
} Visitor;

static void pass_on(void *context) {
  const Visitor *visitor = context;
  visitor->visit(visitor->context, visitor->values);
}

void grounder_each(Grounder *grounder, Owner owner, Terms terms, const int *objects,
                   void (*visit)(void *context, const Value *values), void *context) {
  OwnerQuery *compiled =
      &grounder
           ->queries[(owner.is_action ? 0 : grounder->engine.model->actions.count) + owner.index];
  if (!compiled->is_compiled)
    compile(grounder, owner, compiled);
  Value *bindings = grounder->joiner.bindings;
  for (int slot = 0; slot < compiled->initial.count; slot++)
    bindings[slot] = compiled->initial.items[slot];
  for (int i = 0; i < terms.count; i++) {
    if (!domains_admit(grounder->joiner.domains, term_value(terms.items[i], bindings), objects[i]))
      return;
    if (term_is_variable(terms.items[i]))
      bindings[term_variable(terms.items[i])] = objects[i];
  }
  join_each(&grounder->joiner, &compiled->query, pass_on, &(Visitor){bindings, visit, context});
}
