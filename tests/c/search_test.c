// Search through its C interface: on threads, and with allocations that fail.
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "search/search.h"

typedef struct {
  Allocator allocator;
  atomic_long fuse; // the allocation that brings it to zero fails
  atomic_size_t in_use;
} Heap;

static void *resize(Allocator *allocator, void *block, size_t old_size, size_t new_size) {
  Heap *heap = (Heap *)allocator;
  if (new_size > 0 && --heap->fuse == 0)
    return NULL;
  heap->in_use += new_size - old_size;
  return allocator_system_resize(allocator, block, old_size, new_size);
}

static void never_fail(Allocator *allocator) {
  (void)allocator;
  abort();
}

static Terms first_variable(Model *model) {
  Terms terms = {0};
  PUSH(&model->arena, terms, term_of_variable(0));
  return terms;
}

static Variables one_variable(Model *model) {
  Variables variables = {0};
  Variable hole = {.name = model_intern(model, "?hole")};
  PUSH(&model->arena, variables, hole);
  return variables;
}

// Each pigeon takes a hole of its own. To refute a lack of holes takes a look at every set of them.
static void build_pigeons(Model *model, Heap *heap, int pigeons, int holes) {
  model_init(model, &heap->allocator);
  Arena *arena = &model->arena;
  for (int i = 0; i < holes; i++) {
    Symbol name = model_fresh_symbol(model, "hole");
    PUSH(arena, model->objects, (Object){.name = name, .original = name});
  }
  Predicate taken = {.name = model_intern(model, "taken"), .parameters = one_variable(model)};
  PUSH(arena, model->predicates, taken);

  Action take = {.name = model_intern(model, "take"), .arity = 1, .variables = one_variable(model)};
  PUSH(arena, take.precondition, (Formula){.kind = FORMULA_ATOM, .args = first_variable(model)});
  PUSH(arena, take.effects, (Effect){.positive = true, .args = first_variable(model)});
  PUSH(arena, take.marks, (Mark){take.name, NONE, first_variable(model), 0});
  PUSH(arena, model->actions, take);

  Task settle = {.name = model_intern(model, "settle")};
  PUSH(arena, model->tasks, settle);
  Method pick = {.name = model_intern(model, "pick"), .variables = one_variable(model)};
  PUSH(arena, pick.steps,
       (Step){.kind = STEP_CALL, .primitive = true, .args = first_variable(model)});
  PUSH(arena, pick.steps, (Step){.kind = STEP_MARK, .mark = {settle.name, pick.name, {0}, 1}});
  PUSH(arena, model->methods, pick);
  for (int i = 0; i < pigeons; i++)
    PUSH(arena, model->network.steps, (Step){.kind = STEP_CALL});
}

static bool stop_after_a_while(void *context, const SearchCounters *counters) {
  (void)context;
  return counters->work < 4000000;
}

// Counts the plans. Returns the outcome that ended the list, with all memory given back.
static SearchOutcome list_plans(Heap *heap, const Model *model, int jobs, const SearchHooks *hooks,
                                int *count) {
  size_t before = heap->in_use;
  SearchOptions options = search_default_options();
  options.jobs = jobs;
  options.memory_limit = 1 << 30;
  Search *search = search_new(&heap->allocator, model, NULL, &options, hooks);
  SearchOutcome outcome = search ? SEARCH_FOUND : SEARCH_OUT_OF_MEMORY;
  for (*count = 0; outcome == SEARCH_FOUND; *count += outcome == SEARCH_FOUND) {
    Plan plan = {.arena.allocator = &heap->allocator};
    outcome = search_run(search, INT64_MAX, &plan);
    if (outcome == SEARCH_FOUND && !search_avoid(search, &plan))
      outcome = SEARCH_OUT_OF_MEMORY;
    else

      assert_int_equal(plan.actions.count,
                       outcome == SEARCH_FOUND ? model->network.steps.count : 0);
    arena_release(&plan.arena);
  }
  search_free(search);
  assert_int_equal(heap->in_use, before);
  return outcome;
}

static void threads_end_with_a_proof_or_when_stopped(void **state) {
  (void)state;
  Heap heap = {.allocator = {resize, never_fail}};
  Model model;
  build_pigeons(&model, &heap, 15, 14);
  int count;
  assert_int_equal(list_plans(&heap, &model, 4, NULL, &count), SEARCH_EXHAUSTED);
  assert_int_equal(count, 0);
  arena_release(&model.arena);

  build_pigeons(&model, &heap, 41, 40);
  SearchHooks hooks = {.poll = stop_after_a_while};
  assert_int_equal(list_plans(&heap, &model, 3, &hooks, &count), SEARCH_STOPPED);
  arena_release(&model.arena);
}

static void a_failed_allocation_never_changes_the_answer(void **state) {
  (void)state;
  Heap heap = {.allocator = {resize, never_fail}};
  Model model;
  build_pigeons(&model, &heap, 2, 2);
  int refusals = 0;
  for (long fuse = 1; heap.fuse <= 0; fuse++) {
    heap.fuse = fuse;
    int count;
    SearchOutcome outcome = list_plans(&heap, &model, 1, NULL, &count);
    refusals += outcome == SEARCH_OUT_OF_MEMORY;
    assert_true(outcome == SEARCH_OUT_OF_MEMORY || (outcome == SEARCH_EXHAUSTED && count == 2));
  }
  assert_true(refusals > 0);
  arena_release(&model.arena);
}

// Puts a method first that takes two holes where one is enough.
static void add_waste(Model *model) {
  Arena *arena = &model->arena;
  Method pick = model->methods.items[0];
  Method hog = {.name = model_intern(model, "hog"), .variables = one_variable(model)};
  PUSH(arena, hog.variables, (Variable){.name = model_intern(model, "?other")});
  Step second = {.kind = STEP_CALL, .primitive = true};
  PUSH(arena, second.args, term_of_variable(1));
  Step mark = {.kind = STEP_MARK, .mark = {model->tasks.items[0].name, hog.name, {0}, 2}};
  PUSH(arena, hog.steps, pick.steps.items[0]);
  PUSH(arena, hog.steps, second);
  PUSH(arena, hog.steps, mark);
  model->methods.items[0] = hog;
  PUSH(arena, model->methods, pick);
}

// The length of the plan that depth-first search and shortening come to, or zero without memory.
static int shortened_length(Heap *heap, const Model *model) {
  size_t before = heap->in_use;
  SearchOptions options = search_default_options();
  options.dive = options.novelty = options.stages = options.relaxed_plan = false;
  Search *search = search_new(&heap->allocator, model, NULL, &options, NULL);
  Plan plan = {.arena.allocator = &heap->allocator};
  SearchOutcome outcome = search ? search_run(search, INT64_MAX, &plan) : SEARCH_OUT_OF_MEMORY;
  int length = plan.actions.count;
  assert_int_equal(outcome, length > 0 ? SEARCH_FOUND : SEARCH_OUT_OF_MEMORY);
  arena_release(&plan.arena);
  search_free(search);
  assert_int_equal(heap->in_use, before);
  return length;
}

static void a_failed_allocation_never_loses_a_plan_in_hand(void **state) {
  (void)state;
  enum { PIGEONS = 40 };
  Heap heap = {.allocator = {resize, never_fail}};
  Model model;
  build_pigeons(&model, &heap, PIGEONS, 2 * PIGEONS);
  add_waste(&model);
  int length = 0;
  int unshortened = 0;
  for (long fuse = 1; heap.fuse <= 0; fuse++) {
    heap.fuse = fuse;
    bool had_plan = length > 0;
    length = shortened_length(&heap, &model);
    assert_true(length > 0 || !had_plan);
    unshortened += length == 2 * PIGEONS;
  }
  assert_true(unshortened > 0);
  assert_int_equal(length, PIGEONS);
  arena_release(&model.arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(threads_end_with_a_proof_or_when_stopped),
      cmocka_unit_test(a_failed_allocation_never_changes_the_answer),
      cmocka_unit_test(a_failed_allocation_never_loses_a_plan_in_hand),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
