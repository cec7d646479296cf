// Splits a predicate whose uses fall into groups that can share no fact, such as `at` of vehicles
// and `at` of packages. After Magnaguagno, Meneguzzi and de Silva (arXiv 2207.00345).
//
// At each argument, the ranges of the variables used there merge into disjoint classes, at any
// level of the type hierarchy. A part of the predicate has one class for each argument. A use at a
// supertype merges the classes below it, so that all uses of a fact name the same part.
#include <stdio.h>
#include <string.h>

#include "analysis/hierarchy.h"
#include "analysis/ranges.h"
#include "ir/formula.h"
#include "ir/pass.h"

enum { SPLIT, PARTS };

typedef struct {
  int *predicate; // in an atom or effect
  const Term *args;
  const Sort *range; // by variable
} Use;
typedef VEC(Use) Uses;

typedef struct {
  Model *model;
  Arena *scratch;
  PassRun *run;
  Ranges ranges;
  int predicate_count; // before any split
  Uses *uses;          // by predicate
  Ints *properties;    // by object: its unary rigid predicates, once a class needs a name
  const Sort *range;   // of the action, method or goal whose uses are being collected
} Splitter;

static void add_use(Splitter *splitter, int *predicate, const Terms *args) {
  PUSH(splitter->scratch, splitter->uses[*predicate],
       (Use){predicate, args->items, splitter->range});
}

static void add_atom(void *splitter, Formula *formula) {
  if (formula->kind == FORMULA_ATOM)
    add_use(splitter, &formula->predicate, &formula->args);
}

static void collect_uses(Splitter *splitter) {
  Model *model = splitter->model;
  for (int index = 0; index < model->actions.count; index++) {
    splitter->range = splitter->ranges.of_callee[index];
    condition_visit(&model->actions.items[index].precondition, add_atom, splitter);
    EACH (Effect, effect, model->actions.items[index].effects) {
      add_use(splitter, &effect->predicate, &effect->args);
      condition_visit(&effect->condition, add_atom, splitter);
    }
    EACH (Cost, cost, model->actions.items[index].cost)
      condition_visit(&cost->condition, add_atom, splitter);
  }
  for (int index = 0; index <= model->methods.count; index++) {
    Method *method = METHOD_OR_NETWORK(model, index);
    splitter->range = splitter->ranges.of_method[index];
    condition_visit(&method->precondition, add_atom, splitter);
    EACH (Step, step, method->steps)
      condition_visit(&step->condition, add_atom, splitter);
  }
  splitter->range =
      ranges_declared(splitter->scratch, splitter->ranges.sorts, &model->goal.variables);
  condition_visit(&model->goal.condition, add_atom, splitter);
}

// The objects that no variable can be form one more class, EMPTY_SORT.
typedef struct {
  int index;
  Sort *classes; // by object
} Column;

typedef struct {
  VEC(Column) columns; // the arguments that have several classes
  Interner keys;       // by part: its class at each of these
} Partition;

static Partition find_partition(Splitter *splitter, const Uses *uses, int arity) {
  Partition partition = {0};
  Ints ranges = {0};
  for (int index = 0; index < arity; index++) {
    ranges.count = 0;
    EACH (const Use, use, *uses)
      if (term_is_variable(use->args[index]))
        PUSH(splitter->scratch, ranges, use->range[term_variable(use->args[index])]);
    Column column = {index, sorts_partition(splitter->ranges.sorts, &ranges)};
    if (column.classes)
      PUSH(splitter->scratch, partition.columns, column);
  }
  return partition;
}

static void find_key(const Splitter *splitter, const Partition *partition, const Term *args,
                     const Sort *range, Sort key[MAX_ARITY]) {
  for (int i = 0; i < partition->columns.count; i++) {
    const Column *column = &partition->columns.items[i];
    int object = args[column->index];
    if (term_is_variable(object))
      object = sorts_first_member(splitter->ranges.sorts, range[term_variable(object)]);
    key[i] = object == NONE ? EMPTY_SORT : column->classes[object];
  }
}

static Ints *find_properties(const Splitter *splitter) {
  const Model *model = splitter->model;
  Ints *properties = NEW(splitter->scratch, Ints, model->objects.count);
  for (int index = 0; index < splitter->predicate_count; index++)
    if (model->predicates.items[index].parameters.count == 1 &&
        bitset_has(splitter->ranges.rigid, index))
      EACH (const int, object, model->predicates.items[index].facts)
        PUSH(splitter->scratch, properties[*object], index);
  return properties;
}

// The name of the smallest type, or unary rigid predicate, that holds the whole class.
static Symbol class_name(Splitter *splitter, Sort class) {
  const Model *model = splitter->model;
  Sorts *sorts = splitter->ranges.sorts;
  int type = sorts_least_type(sorts, class);
  Symbol name = model->types.items[type].name;
  Sort least = sorts->of_type[type];
  if (!splitter->properties)
    splitter->properties = find_properties(splitter);
  EACH (const int, predicate, splitter->properties[sorts_first_member(sorts, class)]) {
    Sort sort = sorts_of_column(sorts, *predicate, 0);
    if (sort != least && sorts_is_subset(sorts, sort, least) &&
        sorts_is_subset(sorts, class, sort)) {
      name = model->predicates.items[*predicate].name;
      least = sort;
    }
  }
  return name;
}

static Predicate declare_part(Splitter *splitter, const Predicate *whole,
                              const Partition *partition, const Sort *key) {
  Model *model = splitter->model;
  Predicate part = {.original = whole->original};
  COPY_VEC(&model->arena, part.parameters, whole->parameters);
  const char *stem = model_name(model, whole->name);
  for (int i = 0; i < partition->columns.count; i++) {
    const char *suffix = "other";
    if (key[i] != EMPTY_SORT) {
      suffix = model_name(model, class_name(splitter, key[i]));
      part.parameters.items[partition->columns.items[i].index].type =
          sorts_least_type(splitter->ranges.sorts, key[i]);
    }
    size_t size = strlen(stem) + strlen(suffix) + sizeof "-";
    char *longer = NEW(splitter->scratch, char, size);
    snprintf(longer, size, "%s-%s", stem, suffix);
    stem = longer;
  }
  part.name = model_fresh_symbol(model, stem);
  for (int i = 0; i < partition->columns.count; i++) {
    const Column *column = &partition->columns.items[i];
    PUSH(splitter->scratch, splitter->run->moves,
         (MoveRule){whole->name, part.name, column->index, key[i], column->classes});
  }
  return part;
}

// Moves each fact to its part. Those that no use can name stay.
static void deal_facts(Splitter *splitter, const Partition *partition, Predicate *whole,
                       Predicate *parts) {
  int arity = whole->parameters.count;
  int count = whole->fact_count;
  whole->fact_count = whole->facts.count = 0;
  Sort key[MAX_ARITY];
  for (int i = 0; i < count; i++) {
    const int *fact = whole->facts.items + ((ptrdiff_t)i * arity);
    find_key(splitter, partition, fact, NULL, key);
    int part = interner_find_ints(&partition->keys, key, partition->columns.count);
    Predicate *home = part == NONE ? whole : &parts[part];
    RESERVE(&splitter->model->arena, home->facts, arity);
    memmove(home->facts.items + home->facts.count, fact, (size_t)arity * sizeof *fact);
    home->facts.count += arity;
    home->fact_count++;
  }
}

// Returns the number of parts, or zero if the predicate stays whole.
static int split(Splitter *splitter, int predicate) {
  Model *model = splitter->model;
  const Uses *uses = &splitter->uses[predicate];
  Predicate *whole = &model->predicates.items[predicate];
  Partition partition = find_partition(splitter, uses, whole->parameters.count);
  if (partition.columns.count == 0)
    return 0;

  Predicate *parts = NEW(splitter->scratch, Predicate, uses->count);
  int part_count = 0;
  Sort key[MAX_ARITY] = {0};
  EACH (const Use, use, *uses) {
    find_key(splitter, &partition, use->args, use->range, key);
    *use->predicate =
        interner_add_ints(splitter->scratch, &partition.keys, key, partition.columns.count);
    if (*use->predicate == part_count)
      parts[part_count++] = declare_part(splitter, whole, &partition, key);
  }
  deal_facts(splitter, &partition, whole, parts);

  // The first part takes the place of a predicate that has nothing left.
  bool replace = whole->fact_count == 0;
  EACH (const Use, use, *uses)
    *use->predicate = replace && *use->predicate == 0
                          ? predicate
                          : model->predicates.count + *use->predicate - replace;
  if (replace)
    *whole = parts[0];
  for (int part = replace; part < part_count; part++)
    PUSH(&model->arena, model->predicates, parts[part]);
  return part_count;
}

static void run_typredicate(PassRun *run) {
  Splitter splitter = {
      .model = run->model,
      .scratch = run->scratch,
      .run = run,
      .ranges = ranges_find(run->scratch, sorts_new(run->scratch, run->model)),
      .predicate_count = run->model->predicates.count,
      .uses = NEW(run->scratch, Uses, run->model->predicates.count),
  };
  run->relied = bitset_new(run->scratch, splitter.predicate_count);
  collect_uses(&splitter);
  for (int predicate = 0; predicate < splitter.predicate_count; predicate++) {
    int parts = split(&splitter, predicate);
    run->counters[SPLIT] += parts > 0;
    run->counters[PARTS] += parts;
  }
}

const Pass typredicate_pass = {
    .name = "typredicate",
    .description = "split predicates by the disjoint types of their arguments",
    .counters = {[SPLIT] = "split", [PARTS] = "parts"},
    .run = run_typredicate,
};
