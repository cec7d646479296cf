#include "search/expand/join.h"

#include <limits.h>

typedef struct {
  Joiner *joiner;
  Query *query;
  int *cursors;  // by level: its first candidate, and that of the match; may be NULL
  bool resuming; // still on the way down to the previous match
  bool branched; // the match had alternatives
  void (*visit)(void *context);
  void *context;
} Join;

// What one level of the join enumerates: the facts of a bucket, or the values of a slot.
typedef struct {
  int size;
  Test *test;
  const Bucket *bucket;
  int slot;
  Value values;
} Choice;

static bool descend(Join *join, int level);

static void open_locals(Joiner *joiner, const Query *query) {
  for (int i = 0; i < query->locals.count; i++)
    joiner->bindings[query->first_local + i] = query->locals.items[i];
}

static void bind(Joiner *joiner, int slot, int object) {
  joiner->trail[joiner->trail_size++] = slot;
  joiner->trail[joiner->trail_size++] = joiner->bindings[slot];
  joiner->bindings[slot] = object;
}

static void unbind(Joiner *joiner, int trail_size) {
  for (; joiner->trail_size > trail_size; joiner->trail_size -= 2)
    joiner->bindings[joiner->trail[joiner->trail_size - 2]] = joiner->trail[joiner->trail_size - 1];
}

static bool run(Join *join) {
  if (join->query->impossible)
    return false;
  int trail_size = join->joiner->trail_size;
  open_locals(join->joiner, join->query);
  bool found = descend(join, 0);
  join->joiner->trail_size = trail_size;
  return found;
}

static bool any_matches(Joiner *joiner, Test *test) {
  EACH (Query, alternative, test->alternatives)
    if (run(&(Join){.joiner = joiner, .query = alternative}))
      return true;
  return false;
}

static inline bool is_true(Joiner *joiner, Test *test) {
  const Term *args = test->args.items;
  switch (test->kind) {
  case TEST_ATOM:
    terms_resolve(test->args, joiner->bindings, joiner->row);
    return state_holds(joiner->state, test->predicate, joiner->row);
  case TEST_EQUAL:
    return term_value(args[0], joiner->bindings) == term_value(args[1], joiner->bindings);
  case TEST_MEMBER:
    return domains_admit(joiner->domains, test->domain, term_value(args[0], joiner->bindings));
  case TEST_ANY:
    break;
  }
  return any_matches(joiner, test);
}

bool join_test(Joiner *joiner, Test *test) {
  return is_true(joiner, test) == test->positive;
}

static inline int first_open_slot(const Joiner *joiner, const Test *test) {
  for (int i = 0; i < test->args.count; i++)
    if (value_is_open(term_value(test->args.items[i], joiner->bindings)))
      return term_variable(test->args.items[i]);
  return NONE;
}

static Choice facts_choice(Joiner *joiner, Test *test) {
  const Bucket *best = &joiner->state->relations[test->predicate].all;
  for (int column = 0; column < test->args.count && best->true_count > 1; column++) {
    Value value = term_value(test->args.items[column], joiner->bindings);
    if (value_is_open(value))
      continue;
    const Bucket *bucket = state_bucket(joiner->state, test->predicate, column, value);
    if (!bucket)
      return (Choice){0};
    if (bucket->true_count < best->true_count)
      best = bucket;
  }
  return (Choice){.size = best->true_count, .test = test, .bucket = best};
}

// Enumerating a domain blindly is the last resort.
static Choice domain_choice(const Joiner *joiner, int slot) {
  return (Choice){.size = INT_MAX - 1, .slot = slot, .values = joiner->bindings[slot]};
}

static Choice choice_for(Joiner *joiner, Test *test, int open_slot) {
  if (test->positive && test->kind == TEST_ATOM)
    return facts_choice(joiner, test);
  if (test->positive && test->kind == TEST_EQUAL) {
    Value values = domains_meet(joiner->domains, term_value(test->args.items[0], joiner->bindings),
                                term_value(test->args.items[1], joiner->bindings));
    int size = value_is_open(values) ? domains_get(joiner->domains, values)->size : 1;
    return (Choice){.size = size, .slot = open_slot, .values = values};
  }
  return domain_choice(joiner, open_slot);
}

// Runs the tests that have become ground, and picks the next choice. Its size is 0 if the bindings
// have no match, and INT_MAX if they are one.
static Choice plan_level(Join *join, int level) {
  Joiner *joiner = join->joiner;
  Choice best = {.size = INT_MAX};
  int work = 1;
  for (int i = 0; i < join->query->tests.count && best.size > 0; i++) {
    Test *test = &join->query->tests.items[i];
    if (level > 0 && test->settled_at < level)
      continue;
    if (joiner->relaxed && !test->rigid && !(test->kind == TEST_ATOM && test->positive))
      continue;
    work++;
    int slot = first_open_slot(joiner, test);
    test->settled_at = slot == NONE ? level : INT_MAX;
    if (slot == NONE) {
      if (is_true(joiner, test) != test->positive)
        best.size = 0;
    } else if (best.size > 1) {
      Choice choice = choice_for(joiner, test, slot);
      if (choice.size < best.size)
        best = choice;
    }
  }
  meter_charge(joiner->meter, work);
  for (int i = 0; i < join->query->grounded.count && best.size == INT_MAX; i++)
    if (value_is_open(joiner->bindings[join->query->grounded.items[i]]))
      best = domain_choice(joiner, join->query->grounded.items[i]);
  return best;
}

static bool unify_fact(Joiner *joiner, const Test *test, int fact) {
  const int *objects = joiner->state->facts.items[fact].args;
  for (int i = 0; i < test->args.count; i++) {
    Value value = term_value(test->args.items[i], joiner->bindings);
    if (!domains_admit(joiner->domains, value, objects[i]))
      return false;
    if (value_is_open(value))
      bind(joiner, term_variable(test->args.items[i]), objects[i]);
  }
  return true;
}

static inline int next_candidate(const Joiner *joiner, const Choice *choice, int from) {
  if (choice->bucket)
    return bucket_next(choice->bucket, from);
  if (value_is_open(choice->values))
    return domains_next(joiner->domains, choice->values, from);
  return from <= choice->values ? choice->values : NONE;
}

static int first_candidate(const Join *join, const Choice *choice) {
  const Joiner *joiner = join->joiner;
  if (!joiner->random || !join->cursors || (!choice->bucket && !value_is_open(choice->values)))
    return 0;
  if (choice->bucket)
    return bitset_select(choice->bucket->holding.items, random_below(joiner->random, choice->size));
  const Domain *domain = domains_get(joiner->domains, choice->values);
  return domain->size ? bitset_select(domain->members, random_below(joiner->random, domain->size))
                      : 0;
}

static bool accept_match(Join *join) {
  if (join->visit)
    join->visit(join->context);
  bool wanted = !join->resuming && !join->visit;
  join->resuming = false;
  return wanted;
}

static bool descend(Join *join, int level) {
  Joiner *joiner = join->joiner;
  Choice choice = plan_level(join, level);
  if (choice.size == 0)
    return false;
  if (choice.size == INT_MAX)
    return accept_match(join);
  if (choice.test)
    choice.test->settled_at = level;
  int trail_size = joiner->trail_size;
  int *cursor = join->cursors ? join->cursors + 2 * (size_t)level : NULL;
  bool resumes = cursor && join->resuming;
  int first = resumes ? cursor[0] : first_candidate(join, &choice);
  int from = resumes ? cursor[1] : first;
  for (bool wrapped = from < first;;) {
    int at = next_candidate(joiner, &choice, from);
    if (at == NONE && !wrapped && first > 0) {
      wrapped = true;
      at = next_candidate(joiner, &choice, 0);
    }
    if (at == NONE || (wrapped && at >= first))
      return false;
    from = at + 1;
    joiner->meter->work++;
    if (!choice.bucket)
      bind(joiner, choice.slot, at);
    if ((!choice.bucket || unify_fact(joiner, choice.test, choice.bucket->facts.items[at])) &&
        descend(join, level + 1)) {
      if (cursor) {
        cursor[0] = first;
        cursor[1] = at;
      }
      join->branched |= choice.size > 1;
      return true;
    }
    unbind(joiner, trail_size);
  }
}

Match join(Joiner *joiner, Query *query, int *cursors, bool resume) {
  if (query->tests.count == 0 && query->max_depth == 0)
    return query->impossible ? MATCH_NONE : MATCH_LAST;
  Join join = {.joiner = joiner, .query = query, .resuming = resume};
  join.cursors = cursors;
  if (!run(&join))
    return MATCH_NONE;
  return join.branched ? MATCH_FOUND : MATCH_LAST;
}

void join_each(Joiner *joiner, Query *query, void (*visit)(void *context), void *context) {
  run(&(Join){.joiner = joiner, .query = query, .visit = visit, .context = context});
}
