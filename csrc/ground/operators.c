#include "ground/operators.h"

#include "ground/given.h"
#include "ir/formula.h"
#include "search/expand/actions.h"

// An action's plain effects, or one of its other effects, with all that these need. Its slots are
// the action's variables.
typedef struct {
  int action;
  const Effect *effect; // NULL for the plain ones
  Query query;
  Ints initial; // by slot
} Schema;

// A schema to join, with one of its tests bound to a new fact unless `test` is NULL.
typedef struct {
  Schema *schema;
  const Test *test;
} Trigger;

typedef VEC(Trigger) Triggers;

typedef struct {
  Op priced;     // the costs of a call of it with its own variables as arguments
  bool *matters; // by parameter: an effect or a cost mentions it
  Word **ranges; // by parameter: what the hierarchy may pass; NULL if it is never called
} Signature;

struct Schemas {
  Signature *signatures; // by action
  Triggers openings;     // for the initial state
  Triggers *triggers;    // by predicate
  Interner made;         // operators, as two tests may take the same new fact
  int *cursors;
  int next_fact;       // those from here on are new, and do not hold yet
  const Triggers *due; // for the fact before it, or the openings
  int next_trigger;
  bool resume;
};

static void note_mentions(Signature *signature, const Action *action, Terms terms) {
  EACH (const Term, term, terms)
    if (term_is_variable(*term) && term_variable(*term) < action->arity)
      signature->matters[term_variable(*term)] = true;
}

static void begin_signature(Engine *engine, Signature *signature, const Action *action) {
  signature->matters = NEW(engine->arena, bool, action->arity);
  EACH (const Effect, effect, action->effects)
    note_mentions(signature, action, effect->args);
  EACH (const Cost, summand, action->cost) {
    note_mentions(signature, action, summand->args);
    if (engine->model->has_costs && summand->function != NONE && cost_is_unconditional(summand))
      PUSH(engine->arena, signature->priced.prices, (Price){summand, summand->args, NULL});
  }
  signature->ranges = NEW(engine->arena, Word *, action->arity + 1);
  for (int i = 0; i < action->arity; i++)
    signature->ranges[i] = bitset_new(engine->arena, engine->model->objects.count);
}

static void widen(const Engine *engine, Word *range, Value value) {
  if (value_is_open(value))
    bitset_unite(range, domains_get(&engine->domains, value)->members,
                 engine->model->objects.count);
  else
    bitset_add(range, value);
}

static void find_signatures(Engine *engine, Signature *signatures) {
  const Model *model = engine->model;
  for (int index = 0; index < model->actions.count && model->classical; index++) {
    const Action *action = &model->actions.items[index];
    begin_signature(engine, &signatures[index], action);
    for (int i = 0; i < action->arity; i++)
      widen(engine, signatures[index].ranges[i],
            engine->program.queries.type_values[action->variables.items[i].type]);
  }
  for (int id = 0; id < engine->program.op_count; id++) {
    const Op *op = engine->program.ops[id];
    if (op->kind != OP_ACTION)
      continue;
    Signature *signature = &signatures[op->callee];
    if (!signature->ranges)
      begin_signature(engine, signature, &model->actions.items[op->callee]);
    signature->priced.least_cost = op->least_cost;
    for (int i = 0; i < op->args.count; i++)
      widen(engine, signature->ranges[i], term_value(op->args.items[i], op->routine->initial));
  }
}

// Returns how many slots it has.
static int add_schema(Grounding *grounding, int index, const Effect *effect,
                      const Condition *given) {
  Engine *engine = grounding->engine;
  Schemas *schemas = grounding->schemas;
  const Action *action = &engine->model->actions.items[index];
  const Signature *signature = &schemas->signatures[index];
  QueryCompiler compiler = query_compiler_for(&engine->program.queries, &action->variables);
  for (int i = 0; i < action->arity; i++)
    compiler.slots.items[i] = domains_value(&engine->domains, signature->ranges[i]);
  Query query = query_begin(&compiler, NULL);
  query_add(&compiler, &query, &action->precondition);
  query_add(&compiler, &query, given);
  for (int i = 0; i < action->arity; i++) {
    query.impossible |= compiler.slots.items[i] == NO_VALUE;
    if (signature->matters[i])
      query_ground(&compiler, &query, term_of_variable(i));
  }
  if (effect) {
    query_add(&compiler, &query, &effect->condition);
    EACH (const int, variable, effect->variables)
      query_ground(&compiler, &query, term_of_variable(*variable));
  }
  query_finish(&compiler, &query);
  Schema *schema = NEW(engine->arena, Schema, 1);
  *schema = (Schema){index, effect, query, compiler.slots};
  PUSH(engine->arena, schemas->openings, (Trigger){schema, NULL});
  EACH (const Test, test, schema->query.tests)
    if (test->kind == TEST_ATOM && test->positive && !test->rigid)
      PUSH(engine->arena, schemas->triggers[test->predicate], (Trigger){schema, test});
  meter_charge(&engine->meter, 20 + 10 * query.tests.count);
  return compiler.slots.count;
}

int operators_start(Grounding *grounding) {
  Engine *engine = grounding->engine;
  const Model *model = engine->model;
  Schemas *schemas = grounding->schemas = NEW(engine->arena, Schemas, 1);
  schemas->signatures = NEW(engine->arena, Signature, model->actions.count);
  schemas->triggers = NEW(engine->arena, Triggers, model->predicates.count);
  schemas->next_fact = grounding->state.facts.count;
  schemas->due = &schemas->openings;
  find_signatures(engine, schemas->signatures);
  const Condition *given = given_find(engine->arena, model, engine->program.rigid);
  meter_charge(&engine->meter, 40 * engine->program.op_count);
  int most = 0;
  for (int index = 0; index < model->actions.count; index++) {
    const Action *action = &model->actions.items[index];
    for (int i = NONE; i < action->effects.count && schemas->signatures[index].ranges; i++) {
      const Effect *effect = i == NONE ? NULL : &action->effects.items[i];
      int slots = effect && effect_is_unconditional(effect)
                      ? 0
                      : add_schema(grounding, index, effect, &given[index]);
      most = slots > most ? slots : most;
    }
  }
  schemas->cursors = NEW(engine->arena, int, 2 * most + 1);
  return most;
}

// Spells out a ground action in the engine's key, and returns the key's size.
static int spell_action(const Grounding *grounding, int action, const Value *args) {
  const bool *matters = grounding->schemas->signatures[action].matters;
  int *key = grounding->engine->key;
  int size = 0;
  key[size++] = action;
  for (int i = 0; i < grounding->engine->model->actions.items[action].arity; i++)
    if (matters[i])
      key[size++] = args[i];
  return size;
}

int operators_find_action(Grounding *grounding, int action, const Value *args) {
  return interner_find_ints(&grounding->actions, grounding->engine->key,
                            spell_action(grounding, action, args));
}

static void add_effect(Grounding *grounding, const Effect *effect) {
  int *row = grounding->joiner.row;
  terms_resolve(effect->args, grounding->joiner.bindings, row);
  if (effect->positive)
    state_mention(&grounding->state, effect->predicate, row);
  int literal = grounding_add_literal(grounding, effect->predicate, row, effect->positive);
  PUSH(grounding->engine->arena, grounding->numbers, literal);
}

// Makes an operator of the joiner's match, unless its cost is undefined.
static void add_operator(Grounding *grounding, const Schema *schema) {
  Engine *engine = grounding->engine;
  const Value *args = grounding->joiner.bindings;
  double cost =
      actions_least_cost(engine, &grounding->schemas->signatures[schema->action].priced, args);
  if (isnan(cost))
    return;
  int action = interner_add_ints(engine->arena, &grounding->actions, engine->key,
                                 spell_action(grounding, schema->action, args));
  if (action == grounding->costs.count)
    PUSH(engine->arena, grounding->costs, cost);

  // The operator is spelled out in place: its action, its conditions, their number, its effects.
  Ints *numbers = &grounding->numbers;
  int start = numbers->count;
  PUSH(engine->arena, *numbers, action);
  Operator made = {action, .conditions = grounding_add_conditions(grounding, &schema->query)};
  PUSH(engine->arena, *numbers, ~made.conditions.count);
  made.effects.first = numbers->count;
  EACH (const Effect, effect, engine->model->actions.items[schema->action].effects)
    if (schema->effect ? effect == schema->effect : effect_is_unconditional(effect))
      add_effect(grounding, effect);
  made.effects.count = numbers->count - made.effects.first;
  meter_charge(&engine->meter, 12 + 2 * (numbers->count - start));
  if (made.effects.count > 0 &&
      interner_add_ints(engine->arena, &grounding->schemas->made, numbers->items + start,
                        numbers->count - start) == grounding->operators.count)
    PUSH(engine->arena, grounding->operators, made);
  else
    numbers->count = start;
}

// Sets the joiner's bindings for a trigger, and tells whether its test fits the new fact.
static bool bind_trigger(Grounding *grounding, Trigger trigger) {
  Value *bindings = grounding->joiner.bindings;
  for (int slot = 0; slot < trigger.schema->initial.count; slot++)
    bindings[slot] = trigger.schema->initial.items[slot];
  if (!trigger.test)
    return true;
  const int *objects = grounding->state.facts.items[grounding->schemas->next_fact - 1].args;
  for (int i = 0; i < trigger.test->args.count; i++) {
    Term term = trigger.test->args.items[i];
    if (!domains_admit(grounding->joiner.domains, term_value(term, bindings), objects[i]))
      return false;
    if (term_is_variable(term))
      bindings[term_variable(term)] = objects[i];
  }
  return true;
}

bool operators_step(Grounding *grounding) {
  Schemas *schemas = grounding->schemas;
  meter_charge(&grounding->engine->meter, 2);
  if (schemas->next_trigger == schemas->due->count) {
    if (schemas->next_fact == grounding->state.facts.count)
      return false;
    state_flip(&grounding->state, schemas->next_fact);
    schemas->due = &schemas->triggers[grounding->state.facts.items[schemas->next_fact++].predicate];
    schemas->next_trigger = 0;
    return true;
  }
  Trigger trigger = schemas->due->items[schemas->next_trigger];
  Match match = MATCH_NONE;
  if (bind_trigger(grounding, trigger))
    match = join(&grounding->joiner, &trigger.schema->query, schemas->cursors, schemas->resume);
  schemas->resume = match == MATCH_FOUND;
  schemas->next_trigger += !schemas->resume;
  if (match != MATCH_NONE)
    add_operator(grounding, trigger.schema);
  return true;
}
