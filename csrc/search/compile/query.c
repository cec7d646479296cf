#include "search/compile/query.h"

#include "analysis/types.h"

QueryCompiler query_compiler_new(Domains *domains, const Model *model, const Word *rigid) {
  Arena *arena = domains->arena;
  Word **members = types_members(arena, model);
  Value *type_values = NEW(arena, Value, model->types.count);
  for (int type = 0; type < model->types.count; type++)
    type_values[type] = domains_value(domains, members[type]);
  return (QueryCompiler){.arena = arena,
                         .model = model,
                         .domains = domains,
                         .rigid = rigid,
                         .type_values = type_values,
                         .unary_values = NEW(arena, CachedValue, 2 * model->predicates.count)};
}

QueryCompiler query_compiler_for(const QueryCompiler *base, const Variables *variables) {
  QueryCompiler compiler = *base;
  compiler.filtering = true;
  compiler.slots = (Ints){0};
  compiler.variables = variables;
  compiler.substitution = NEW(base->arena, Term, variables->count);
  for (int i = 0; i < variables->count; i++) {
    compiler.substitution[i] = term_of_variable(i);
    PUSH(base->arena, compiler.slots, base->type_values[variables->items[i].type]);
  }
  return compiler;
}

Terms query_terms(QueryCompiler *compiler, Terms terms) {
  Terms result;
  COPY_VEC(compiler->arena, result, terms);
  EACH (Term, term, result)
    *term = term_value(*term, compiler->substitution);
  return result;
}

Query query_begin(QueryCompiler *compiler, const Ints *quantified) {
  if (!quantified)
    return (Query){.first_local = compiler->filtering ? 0 : compiler->slots.count};
  Query query = {.first_local = compiler->slots.count};
  EACH (const int, variable, *quantified) {
    Value value = compiler->type_values[compiler->variables->items[*variable].type];
    compiler->substitution[*variable] = term_of_variable(compiler->slots.count);
    PUSH(compiler->arena, compiler->slots, value);
    PUSH(compiler->arena, query.locals, value);
  }
  return query;
}

void query_finish(QueryCompiler *compiler, Query *query) {
  for (int i = 0; i < query->locals.count; i++) {
    query->locals.items[i] = compiler->slots.items[query->first_local + i];
    query->impossible |= query->locals.items[i] == NO_VALUE;
  }
  // Each choice binds a slot.
  int mentions = query->grounded.count;
  EACH (const Test, test, query->tests) {
    mentions += test->args.count;
    query->reads_state |= !test->rigid;
  }
  query->max_depth = mentions < compiler->slots.count ? mentions : compiler->slots.count;
}

void query_ground(QueryCompiler *compiler, Query *query, Term term) {
  if (term_is_variable(term))
    PUSH(compiler->arena, query->grounded, term_variable(term));
}

static void require_member(QueryCompiler *compiler, Query *query, Term term, Value domain) {
  if (!term_is_variable(term)) {
    query->impossible |= !domains_admit(compiler->domains, domain, term);
  } else if (term_variable(term) >= query->first_local) {
    Value *slot = &compiler->slots.items[term_variable(term)];
    *slot = domains_meet(compiler->domains, *slot, domain);
  } else {
    Test test = {.kind = TEST_MEMBER, .positive = true, .rigid = true, .domain = domain};
    PUSH(compiler->arena, test.args, term);
    PUSH(compiler->arena, query->tests, test);
  }
}

static Value complement(QueryCompiler *compiler, Value value) {
  Word *members = bitset_new(compiler->arena, compiler->model->objects.count);
  for (int object = 0; object < compiler->model->objects.count; object++)
    if (!domains_admit(compiler->domains, value, object))
      bitset_add(members, object);
  return domains_value(compiler->domains, members);
}

// The objects for which a rigid unary literal holds.
static Value unary_value(QueryCompiler *compiler, int predicate, bool positive) {
  CachedValue *cached = &compiler->unary_values[signed_index(predicate, positive)];
  if (!cached->known) {
    Word *members = bitset_new(compiler->arena, compiler->model->objects.count);
    EACH (const int, object, compiler->model->predicates.items[predicate].facts)
      bitset_add(members, *object);
    Value value = domains_value(compiler->domains, members);
    *cached = (CachedValue){true, positive ? value : complement(compiler, value)};
  }
  return cached->value;
}

static void add_literal(QueryCompiler *compiler, Query *query, const Formula *literal,
                        bool negated) {
  Test test = {.kind = literal->kind == FORMULA_EQUAL ? TEST_EQUAL : TEST_ATOM,
               .positive = literal->positive != negated,
               .rigid =
                   literal->kind != FORMULA_ATOM || bitset_has(compiler->rigid, literal->predicate),
               .predicate = literal->predicate,
               .args = query_terms(compiler, literal->args)};
  const Term *args = test.args.items;
  if (literal->kind == FORMULA_SORTOF) {
    Value type = compiler->type_values[literal->type];
    require_member(compiler, query, args[0], test.positive ? type : complement(compiler, type));
  } else if (test.rigid && test.args.count == 1) {
    require_member(compiler, query, args[0], unary_value(compiler, test.predicate, test.positive));
  } else if (test.kind == TEST_EQUAL && test.positive && !term_is_variable(args[1])) {
    require_member(compiler, query, args[0], args[1]);
  } else if (test.kind == TEST_EQUAL && test.positive && !term_is_variable(args[0])) {
    require_member(compiler, query, args[1], args[0]);
  } else {
    PUSH(compiler->arena, query->tests, test);
  }
}

static void add_formula(QueryCompiler *compiler, Query *query, const Formula *formula,
                        bool negated);

// Adds the alternative that some values of `quantified` make all of `parts` true (or all false).
static void add_alternative(QueryCompiler *compiler, Test *any, const Ints *quantified,
                            Condition parts, bool negated) {
  Query query = query_begin(compiler, quantified);
  EACH (const Formula, part, parts)
    add_formula(compiler, &query, part, negated);
  query_finish(compiler, &query);
  EACH (const Test, test, query.tests) {
    any->rigid &= test->rigid;
    EACH (const Term, term, test->args)
      if (term_is_variable(*term) && term_variable(*term) < query.first_local)
        PUSH(compiler->arena, any->args, *term);
  }
  PUSH(compiler->arena, any->alternatives, query);
}

static void add_formula(QueryCompiler *compiler, Query *query, const Formula *formula,
                        bool negated) {
  if (formula_is_literal(formula)) {
    add_literal(compiler, query, formula, negated);
    return;
  }
  if (formula->kind == (negated ? FORMULA_OR : FORMULA_AND)) {
    EACH (const Formula, part, formula->parts)
      add_formula(compiler, query, part, negated);
    return;
  }
  // A universal is the absence of a counterexample, which the join can look for in an index.
  bool universal = formula->kind == FORMULA_FORALL;
  bool existential = formula->kind == FORMULA_EXISTS;
  Test any = {.kind = TEST_ANY, .rigid = true};
  any.positive = universal ? negated : !(existential && negated);
  if (existential)
    add_alternative(compiler, &any, &formula->variables, formula->parts, false);
  else
    EACH (Formula, part, formula->parts)
      add_alternative(compiler, &any, &formula->variables, (Condition){.items = part, .count = 1},
                      universal || negated);
  PUSH(compiler->arena, query->tests, any);
}

void query_add(QueryCompiler *compiler, Query *query, const Condition *condition) {
  EACH (const Formula, formula, *condition)
    add_formula(compiler, query, formula, false);
}
