#include "search/prune/commitments.h"

#include <string.h>

#include "ir/formula.h"
#include "search/tuning.h"

typedef struct {
  Arena *arena;
  const Irreversible *irreversible;
  Commitments *of_task;
  const Routine *method; // whose literals are being listed
  Commitments found;
} Finder;

static bool contains(const LiftedLiterals *literals, const LiftedLiteral *wanted) {
  EACH (const LiftedLiteral, literal, *literals)
    if (literal->predicate == wanted->predicate && literal->positive == wanted->positive &&
        (wanted->args.count == 0 || memcmp(literal->args.items, wanted->args.items,
                                           (size_t)wanted->args.count * sizeof(Term)) == 0))
      return true;
  return false;
}

// Lists a literal if the task's arguments decide it. Its terms are over `call`, or else the
// method's.
static void add(Finder *finder, LiftedLiterals *list, LiftedLiteral literal, const Term *call) {
  if (!irreversible_may_be(finder->irreversible, literal.predicate, literal.positive) ||
      list->count == TUNE_RESERVATION_USES)
    return;
  const Routine *method = finder->method;
  Term args[MAX_ARITY];
  for (int i = 0; i < literal.args.count; i++) {
    Term term = term_instantiate(literal.args.items[i], call);
    int place = term_is_variable(term) ? terms_find(&method->head, term) : NONE;
    args[i] = place == NONE ? term_value(term, method->initial) : term_of_variable(place);
    if (place == NONE && value_is_open(args[i]))
      return;
  }
  literal.args.items = args;
  if (!contains(list, &literal)) {
    literal.args.items = arena_copy(finder->arena, args, (size_t)literal.args.count, sizeof *args);
    PUSH(finder->arena, *list, literal);
  }
}

static void add_query(Finder *finder, const Query *query) {
  EACH (const Test, test, query->tests)
    if (test->kind == TEST_ATOM && !test->rigid)
      add(finder, &finder->found.needs,
          (LiftedLiteral){test->predicate, test->positive, test->args}, NULL);
}

static void add_routine(Finder *finder, const Routine *routine) {
  add_query(finder, &routine->entry);
  EACH (const Op, op, routine->ops) {
    add_query(finder, &op->query);
    EACH (const Change, change, op->changes)
      if (!change->condition)
        add(finder, &finder->found.spoils,
            (LiftedLiteral){change->predicate, !change->positive, change->args}, NULL);
    EACH (const Branch, branch, op->branches)
      add_routine(finder, branch->routine);
    if (op->kind != OP_CALL)
      continue;
    EACH (const LiftedLiteral, need, finder->of_task[op->callee].needs)
      add(finder, &finder->found.needs, *need, op->args.items);
    EACH (const LiftedLiteral, spoil, finder->of_task[op->callee].spoils)
      add(finder, &finder->found.spoils, *spoil, op->args.items);
  }
}

static void keep_shared(LiftedLiterals *literals, const LiftedLiterals *others) {
  int kept = 0;
  EACH (const LiftedLiteral, literal, *literals)
    if (contains(others, literal))
      literals->items[kept++] = *literal;
  literals->count = kept;
}

static Commitments of_all_methods(Finder *finder, const Program *program, Ints methods) {
  Commitments shared = {0};
  for (int i = 0; i < methods.count && (i == 0 || shared.needs.count + shared.spoils.count > 0);
       i++) {
    finder->found = (Commitments){0};
    finder->method = &program->routines[methods.items[i]];
    add_routine(finder, finder->method);
    if (i == 0) {
      shared = finder->found;
    } else {
      keep_shared(&shared.needs, &finder->found.needs);
      keep_shared(&shared.spoils, &finder->found.spoils);
    }
  }
  return shared;
}

// Callees come first. Within a cycle, one that has not had its turn commits to nothing.
Commitments *commitments_find(Arena *arena, const Program *program,
                              const Irreversible *irreversible) {
  Finder finder = {arena, irreversible,
                   .of_task = NEW(arena, Commitments, program->model->tasks.count)};
  EACH (const int, task, program->bottom_up)
    finder.of_task[*task] =
        of_all_methods(&finder, program, program->procedures[*task].cheapest_first);
  return finder.of_task;
}
