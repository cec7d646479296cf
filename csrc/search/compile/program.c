#include "search/compile/program.h"

#include "analysis/rigid.h"
#include "search/compile/branches.h"
#include "search/compile/postpone.h"
#include "search/compile/procedures.h"

typedef struct {
  QueryCompiler queries;
  Program *program;
  const SearchOptions *options;
  bool ground_actions;
  bool postpones;
  Routine *routine;
  const Condition *postponed; // by step, or NULL
  bool impossible;            // the routine can never be finished
} Compiler;

// Makes `variables` the scope of the formulas to come. The first of them stand for `args`.
static void enter_scope(Compiler *compiler, const Variables *variables, Terms args) {
  Term *substitution = NEW(compiler->queries.arena, Term, variables->count);
  for (int i = 0; i < variables->count; i++)
    substitution[i] = i < args.count ? args.items[i] : term_of_variable(i);
  compiler->queries.variables = variables;
  compiler->queries.substitution = substitution;
}

static void require_types(Compiler *compiler, Terms args, const Variables *parameters) {
  QueryCompiler *queries = &compiler->queries;
  for (int i = 0; i < args.count; i++) {
    Term term = args.items[i];
    Value value = domains_meet(queries->domains, term_value(term, queries->slots.items),
                               queries->type_values[parameters->items[i].type]);
    if (term_is_variable(term))
      queries->slots.items[term_variable(term)] = value;
    compiler->impossible |= value == NO_VALUE;
  }
}

// Bindings cannot say that two open values are one, so a variable that stands twice in a head or
// a call is bound first.
static void ground_repeats(Compiler *compiler, Query *query, Terms args) {
  for (int i = 0; i < args.count; i++)
    for (int earlier = 0; earlier < i; earlier++)
      if (args.items[earlier] == args.items[i]) {
        query_ground(&compiler->queries, query, args.items[i]);
        break;
      }
}

static Op *add_op(Compiler *compiler, OpKind kind, const Step *step) {
  Op op = {.kind = kind, .id = compiler->program->op_count++, .routine = compiler->routine};
  op.step = step;
  if (kind == OP_ACTION || kind == OP_CALL) {
    op.callee = step->callee;
    op.args = step->args;
  }
  PUSH(compiler->queries.arena, compiler->routine->ops, op);
  return &LAST(compiler->routine->ops);
}

static Query compile_condition(Compiler *compiler, const Variables *scope, Terms args,
                               const Condition *condition) {
  enter_scope(compiler, scope, args);
  Query query = query_begin(&compiler->queries, NULL);
  query_add(&compiler->queries, &query, condition);
  return query;
}

static void add_check(Compiler *compiler, const Step *step, Query query) {
  query_finish(&compiler->queries, &query);
  add_op(compiler, OP_CHECK, step)->query = query;
}

// The query for each choice of `variables` that meets a condition. NULL if there is just the one.
static Query *compile_choices(Compiler *compiler, const Ints *variables,
                              const Condition *condition) {
  if (variables->count == 0 && condition->count == 0)
    return NULL;
  QueryCompiler *queries = &compiler->queries;
  Query *query = NEW(queries->arena, Query, 1);
  *query = query_begin(queries, variables);
  query_add(queries, query, condition);
  EACH (const int, variable, *variables)
    query_ground(queries, query, queries->substitution[*variable]);
  query_finish(queries, query);
  return query;
}

static bool is_constant(const Cost *summand) {
  return summand->function == NONE && cost_is_unconditional(summand);
}

static void add_effects(Compiler *compiler, Op *op, const Action *action) {
  QueryCompiler *queries = &compiler->queries;
  EACH (const Effect, effect, action->effects) {
    Query *condition = compile_choices(compiler, &effect->variables, &effect->condition);
    Terms args = query_terms(queries, effect->args);
    PUSH(queries->arena, op->changes,
         (Change){effect->positive, effect->predicate, args, condition});
  }
  EACH (const Cost, summand, action->cost)
    if (compiler->program->model->has_costs && !is_constant(summand)) {
      Query *condition = compile_choices(compiler, &summand->variables, &summand->condition);
      Terms args = query_terms(queries, summand->args);
      PUSH(queries->arena, op->prices, (Price){summand, args, condition});
    }
}

static double least_cost(const Model *model, const Action *action) {
  double cost = 0;
  if (model->has_costs)
    EACH (const Cost, summand, action->cost)
      cost += is_constant(summand) ? summand->value : 0;
  else
    EACH (const Mark, mark, action->marks)
      cost += mark->method == NONE;
  return cost;
}

static bool terms_contain(Terms terms, Term wanted) {
  EACH (const Term, term, terms)
    if (*term == wanted)
      return true;
  return false;
}

static bool action_depends_on(const Action *action, Term parameter) {
  EACH (const Effect, effect, action->effects)
    if (effect->condition.count > 0 || terms_contain(effect->args, parameter))
      return true;
  EACH (const Cost, summand, action->cost)
    if (summand->condition.count > 0 || terms_contain(summand->args, parameter))
      return true;
  return false;
}

// Starts the query of a step with what the precondition has left to it.
static Query begin_step(Compiler *compiler, const Step *step) {
  const Method *method = compiler->routine->method;
  if (!compiler->postponed && step->kind == STEP_CALL)
    return query_begin(&compiler->queries, NULL);
  const Condition *atoms =
      compiler->postponed ? &compiler->postponed[step - method->steps.items] : &(Condition){0};
  return compile_condition(compiler, &method->variables, (Terms){0}, atoms);
}

static void add_action(Compiler *compiler, const Step *step) {
  const Action *action = &compiler->program->model->actions.items[step->callee];
  require_types(compiler, step->args, &action->variables);
  Op *op = add_op(compiler, OP_ACTION, step);
  op->query = begin_step(compiler, step);
  enter_scope(compiler, &action->variables, step->args);
  query_add(&compiler->queries, &op->query, &action->precondition);
  for (int i = 0; i < action->arity; i++)
    if (compiler->ground_actions || action_depends_on(action, term_of_variable(i)))
      query_ground(&compiler->queries, &op->query, step->args.items[i]);
  query_finish(&compiler->queries, &op->query);
  add_effects(compiler, op, action);
  op->least_cost = least_cost(compiler->program->model, action);
}

static void add_call(Compiler *compiler, const Step *step) {
  require_types(compiler, step->args,
                &compiler->program->model->tasks.items[step->callee].parameters);
  Query before = begin_step(compiler, step);
  ground_repeats(compiler, &before, step->args);
  if (before.grounded.count > 0 || before.tests.count > 0)
    add_check(compiler, step, before);
  add_op(compiler, OP_CALL, step);
}

static void add_step(Compiler *compiler, const Step *step) {
  if (step->kind == STEP_CHECK) {
    Query query = begin_step(compiler, step);
    query_add(&compiler->queries, &query, &step->condition);
    add_check(compiler, step, query);
  } else if (step->primitive) {
    add_action(compiler, step);
  } else {
    add_call(compiler, step);
  }
}

// Adds the steps from `first` on, and the end of the routine.
static void add_steps(Compiler *compiler, const Method *method, int first) {
  Routine *routine = compiler->routine;
  int first_mark = first;
  for (int i = first; i <= method->steps.count; i++) {
    const Step *step = i < method->steps.count ? &method->steps.items[i] : NULL;
    int first_op = routine->ops.count;
    if (!step && method->task == NONE) {
      const Goal *goal = &compiler->program->model->goal;
      add_check(compiler, NULL,
                compile_condition(compiler, &goal->variables, (Terms){0}, &goal->condition));
    }
    if (!step)
      add_op(compiler, OP_RETURN, NULL);
    else if (step->kind == STEP_MARK)
      continue;
    else
      add_step(compiler, step);
    routine->ops.items[first_op].first_mark = first_mark;
    routine->ops.items[first_op].marks_end = i;
    first_mark = i + 1;
  }
}

// The number of calls of a method that is partially ordered, and zero for any other.
static int count_branches(const Method *method) {
  int count = 0;
  EACH (const Step, step, method->steps)
    count += method->partially_ordered && step->kind == STEP_CALL;
  return count > 1 ? count : 0;
}

static void add_fork(Compiler *compiler, Branch *branches, int count) {
  Routine *routine = compiler->routine;
  Op *fork = add_op(compiler, OP_FORK, NULL);
  fork->branches.items = branches;
  fork->branches.count = count;
  compiler->program->forks = true;
  for (int i = 0; i < count; i++) {
    const Step *step = &routine->method->steps.items[i];
    compiler->routine = branches[i].routine = NEW(compiler->queries.arena, Routine, 1);
    *compiler->routine =
        (Routine){.method = routine->method, .head = step->args, .slot_count = routine->slot_count};
    add_step(compiler, step);
    add_op(compiler, OP_RETURN, NULL);
  }
  compiler->routine = routine;
}

static void note_uses(Routine *routine, Terms terms, int op) {
  EACH (const Term, term, terms)
    if (term_is_variable(*term) && term_variable(*term) < routine->slot_count)
      routine->last_use[term_variable(*term)] = op;
}

static void find_uses(Arena *arena, Routine *routine) {
  routine->last_use = NEW(arena, int, routine->slot_count);
  routine->in_head = NEW(arena, bool, routine->slot_count);
  for (int slot = 0; slot < routine->slot_count; slot++)
    routine->last_use[slot] = NONE;
  EACH (const Term, term, routine->head)
    if (term_is_variable(*term))
      routine->in_head[term_variable(*term)] = true;
  EACH (const Op, op, routine->ops) {
    note_uses(routine, op->args, op->id);
    EACH (const Test, test, op->query.tests)
      note_uses(routine, test->args, op->id);
    EACH (const Branch, branch, op->branches)
      note_uses(routine, branch->routine->head, op->id);
  }
}

static void finish_routine(Compiler *compiler, Routine *routine) {
  routine->initial = compiler->queries.slots.items;
  find_uses(compiler->queries.arena, routine);
  PUSH(compiler->queries.arena, compiler->program->all, routine);
}

// Returns whether the routine might ever be finished.
static bool compile_routine(Compiler *compiler, Routine *routine, const Method *method) {
  QueryCompiler *queries = &compiler->queries;
  *routine = (Routine){.method = method, .head = method->task_args};
  routine->slot_count = method->variables.count;
  compiler->routine = routine;
  compiler->impossible = false;
  queries->slots = (Ints){0};
  EACH (const Variable, variable, method->variables)
    PUSH(queries->arena, queries->slots,
         variable->quantified ? 0 : queries->type_values[variable->type]);

  Postponed parts = compiler->postpones && !method->partially_ordered
                        ? postpone_choices(queries->arena, queries->rigid, method)
                        : (Postponed){.entry = method->precondition};
  compiler->postponed = parts.by_step;
  Query entry = compile_condition(compiler, &method->variables, (Terms){0}, &parts.entry);
  ground_repeats(compiler, &entry, routine->head);
  int branch_count = count_branches(method);
  Branch *branches = branch_count > 0 ? NEW(queries->arena, Branch, branch_count) : NULL;
  Ints shared =
      branches ? branches_relate(queries->arena, method, branches, branch_count) : (Ints){0};
  EACH (const int, slot, shared)
    query_ground(queries, &entry, term_of_variable(*slot));
  for (int slot = 0; slot < routine->slot_count && !compiler->options->late_binding; slot++)
    query_ground(queries, &entry, term_of_variable(slot));
  query_finish(queries, &entry);
  if (method->task == NONE)
    add_check(compiler, NULL, entry);
  else
    routine->entry = entry;
  if (branches)
    add_fork(compiler, branches, branch_count);
  add_steps(compiler, method, branch_count);

  finish_routine(compiler, routine);
  for (int i = 0; i < branch_count; i++)
    finish_routine(compiler, branches[i].routine);
  if (queries->slots.count > compiler->program->max_slots)
    compiler->program->max_slots = queries->slots.count;
  for (int slot = 0; slot < routine->slot_count; slot++)
    compiler->impossible |= routine->initial[slot] == NO_VALUE;
  return !compiler->impossible;
}

void program_compile(Program *program, Domains *domains, const Model *model,
                     const SearchOptions *options, bool ground_actions) {
  Arena *arena = domains->arena;
  *program = (Program){.model = model, .rigid = rigid_predicates(arena, model)};
  program->queries = query_compiler_new(domains, model, program->rigid);
  Compiler compiler = {.program = program, .options = options, .ground_actions = ground_actions};
  compiler.postpones = options->late_binding && model_is_partially_ordered(model);
  compiler.queries = program->queries;
  compiler.queries.filtering = options->domain_filtering;
  program->routines = NEW(arena, Routine, model->methods.count);
  program->procedures = NEW(arena, Procedure, model->tasks.count);
  for (int i = 0; i < model->methods.count; i++) {
    const Method *method = &model->methods.items[i];
    if (compile_routine(&compiler, &program->routines[i], method))
      PUSH(arena, program->procedures[method->task].written, i);
  }
  if (!compile_routine(&compiler, &program->root, &model->network))
    program->root.ops.items[0].query.impossible = true;
  program->ops = NEW(arena, Op *, program->op_count);
  EACH (Routine *, routine, program->all)
    EACH (Op, op, (*routine)->ops)
      program->ops[op->id] = op;
  procedures_describe(arena, program);
}
