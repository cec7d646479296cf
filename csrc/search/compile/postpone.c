#include "search/compile/postpone.h"

#include "ir/formula.h"

static void count_mentions(void *mentions, Formula *formula) {
  EACH (const Term, term, formula->args)
    if (term_is_variable(*term))
      ((int *)mentions)[term_variable(*term)]++;
}

// The first step that may read one of the variables, or NONE.
static int first_reader(const Method *method, Ints variables) {
  for (int i = 0; i < method->steps.count; i++) {
    const Step *step = &method->steps.items[i];
    if (step->kind == STEP_CHECK)
      return i;
    EACH (const int, variable, variables)
      if (step->kind == STEP_CALL && terms_find(&step->args, term_of_variable(*variable)) != NONE)
        return i;
  }
  return NONE;
}

// The variables outside the head, if the atom alone mentions them; else none.
static Ints own_variables(Arena *arena, const Method *method, const Formula *atom,
                          const int *mentions) {
  Ints own = {0};
  EACH (const Term, term, atom->args) {
    if (!term_is_variable(*term) || terms_find(&method->task_args, *term) != NONE)
      continue;
    if (mentions[term_variable(*term)] > 1)
      return (Ints){0};
    PUSH(arena, own, term_variable(*term));
  }
  return own;
}

Postponed postpone_choices(Arena *arena, const Word *rigid, const Method *method) {
  Postponed result = {.by_step = NEW(arena, Condition, method->steps.count)};
  COPY_VEC(arena, result.entry, method->precondition);
  int *mentions = NEW(arena, int, method->variables.count);
  condition_visit(&result.entry, count_mentions, mentions);
  EACH (Formula, formula, result.entry) {
    if (formula->kind != FORMULA_ATOM || !formula->positive || formula->args.count < 2 ||
        !bitset_has(rigid, formula->predicate))
      continue;
    Ints own = own_variables(arena, method, formula, mentions);
    int step = own.count > 0 ? first_reader(method, own) : NONE;
    if (step <= 0)
      continue;
    PUSH(arena, result.by_step[step], *formula);
    Formula some = {.kind = FORMULA_EXISTS, .variables = own};
    PUSH(arena, some.parts, *formula);
    *formula = some;
  }
  return result;
}
