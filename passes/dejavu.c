// Guards the knots: the calls by which a task comes back to itself.
// After Magnaguagno, Meneguzzi and de Silva (arXiv 2207.00345).
#include <stdio.h>
#include <string.h>

#include "analysis/hierarchy.h"
#include "ir/formula.h"
#include "ir/pass.h"

enum { MODE };
enum { MODE_TABLE, MODE_PAPER };
enum { KNOTS, VISITS };

typedef enum { UNSEEN, ON_PATH, DONE } Status;

typedef struct {
  int task;
  int method, step; // the next to look at, among the task's methods
} Frame;

typedef struct {
  Model *model;
  Arena *scratch;
  const Ints *methods; // by task
  Status *status;      // by task
  VEC(Frame) path;
  Ints *knots; // by method: steps, in order
} Walk;

// Every cycle of unguarded calls has one that leads back into the path of a depth-first walk.
static void find_knots(Walk *walk, int root) {
  if (walk->status[root] == UNSEEN)
    PUSH(walk->scratch, walk->path, (Frame){.task = root});
  while (walk->path.count > 0) {
    Frame *frame = &LAST(walk->path);
    const Ints *methods = &walk->methods[frame->task];
    walk->status[frame->task] = frame->method < methods->count ? ON_PATH : DONE;
    if (frame->method == methods->count) {
      walk->path.count--;
      continue;
    }
    int index = methods->items[frame->method];
    const Method *method = &walk->model->methods.items[index];
    if (frame->step == method->steps.count) {
      *frame = (Frame){frame->task, frame->method + 1, 0};
      continue;
    }
    const Step *step = &method->steps.items[frame->step++];
    if (!step_calls_task(step) || step->guard != GUARD_NONE)
      continue;
    if (walk->status[step->callee] == ON_PATH)
      PUSH(walk->scratch, walk->knots[index], frame->step - 1);
    else if (walk->status[step->callee] == UNSEEN)
      PUSH(walk->scratch, walk->path, (Frame){.task = step->callee});
  }
}

// The paper's mode. A knot's signature is the variables of the calls up to and including it. A
// `visited` fact holds the signature while the knot is under way, and bars the method meanwhile.

static void extend_signature(Arena *arena, Terms *signature, const Terms *args) {
  EACH (const Term, term, *args)
    if (term_is_variable(*term) && signature->count < MAX_ARITY &&
        terms_find(signature, *term) == NONE)
      PUSH(arena, *signature, *term);
}

// The paper's test of whether a `visited` fact is worth its cost. `earlier` is the length of the
// signature before the knot.
static bool deserves_visit(const Method *method, const Step *knot, const Terms *signature,
                           int earlier) {
  if (signature->count == 0 || method->partially_ordered)
    return false;
  int calls = 0;
  EACH (const Step, step, method->steps)
    calls += step->kind == STEP_CALL;
  bool has_free_variable = false;
  for (int variable = 0; variable < method->variables.count; variable++)
    has_free_variable |= !method->variables.items[variable].quantified &&
                         terms_find(&method->task_args, term_of_variable(variable)) == NONE;
  bool same_terms = earlier == signature->count;
  EACH (const Term, term, *signature)
    same_terms = same_terms && terms_find(&knot->args, *term) != NONE;
  return (knot->callee == method->task && calls > 1) || !has_free_variable ||
         knot->args.count == 0 || !same_terms;
}

static Symbol name_after(Walk *walk, const char *prefix, const Method *method, int number) {
  const char *name = model_name(walk->model, method->name);
  size_t size = strlen(prefix) + strlen(name) + sizeof "--2147483647";
  char *stem = NEW(walk->scratch, char, size);
  snprintf(stem, size, "%s-%s-%d", prefix, name, number);
  return model_fresh_symbol(walk->model, stem);
}

// Declares an action that adds or deletes the `visited` fact, and returns a call of it. The action
// has no mark, so plans do not show it.
static Step visit_step(Model *model, Symbol name, Formula visited) {
  Arena *arena = &model->arena;
  Action action = {.name = name, .arity = visited.args.count};
  COPY_VEC(arena, action.variables, model->predicates.items[visited.predicate].parameters);
  Effect effect = {.positive = visited.positive, .predicate = visited.predicate};
  for (int parameter = 0; parameter < action.arity; parameter++)
    PUSH(arena, effect.args, term_of_variable(parameter));
  PUSH(arena, action.effects, effect);
  Step call = {.kind = STEP_CALL, .primitive = true, .callee = model->actions.count};
  COPY_VEC(arena, call.args, visited.args);
  PUSH(arena, model->actions, action);
  return call;
}

// Appends the knot to the method's steps, between a visit and an unvisit.
static void add_visit(Walk *walk, Method *method, Step knot, const Terms *signature, int number) {
  Model *model = walk->model;
  Arena *arena = &model->arena;
  Predicate predicate = {.name = name_after(walk, "visited", method, number)};
  predicate.original = predicate.name;
  EACH (const Term, term, *signature)
    PUSH(arena, predicate.parameters, method->variables.items[term_variable(*term)]);
  Formula unvisited = {.kind = FORMULA_ATOM, .predicate = model->predicates.count};
  COPY_VEC(arena, unvisited.args, *signature);
  PUSH(arena, model->predicates, predicate);
  PUSH(arena, method->precondition, unvisited);
  PUSH(arena, method->steps,
       visit_step(model, name_after(walk, "visit", method, number), literal_negate(unvisited)));
  PUSH(arena, method->steps, knot);
  PUSH(arena, method->steps,
       visit_step(model, name_after(walk, "unvisit", method, number), unvisited));
}

// Whether a later method of the task has a knot with this signature. As in the paper, only the
// last such knot keeps the cache. `seen` holds the signatures, by names, of the later methods.
static bool is_cached_later(Walk *walk, Interner *seen, const Method *method,
                            const Terms *signature) {
  int key[1 + MAX_ARITY] = {method->task};
  for (int i = 0; i < signature->count; i++)
    key[1 + i] = method->variables.items[term_variable(signature->items[i])].name;
  int known = seen->keys.count;
  return interner_add_ints(walk->scratch, seen, key, 1 + signature->count) < known;
}

// Returns the number of visits added.
static int guard_as_paper(Walk *walk, Interner *seen, int index) {
  Method *method = &walk->model->methods.items[index];
  const Method old = *method;
  const Ints *knots = &walk->knots[index];
  Terms signature = {0};
  int visits = 0;
  method->steps.items = NULL;
  method->steps.count = method->steps.capacity = 0;
  for (int i = 0, next_knot = 0; i < old.steps.count; i++) {
    Step step = old.steps.items[i];
    int earlier = signature.count;
    extend_signature(walk->scratch, &signature, &step.args);
    bool knot = next_knot < knots->count && knots->items[next_knot] == i;
    next_knot += knot;
    if (knot && deserves_visit(&old, &step, &signature, earlier)) {
      step.guard = is_cached_later(walk, seen, &old, &signature) ? GUARD_NONE : GUARD_ONCE;
      add_visit(walk, method, step, &signature, ++visits);
    } else {
      step.guard = knot ? GUARD_ONCE : step.guard;
      PUSH(&walk->model->arena, method->steps, step);
    }
  }
  return visits;
}

static void run_dejavu(PassRun *run) {
  Model *model = run->model;
  Walk walk = {
      .model = model,
      .scratch = run->scratch,
      .methods = hierarchy_methods_by_task(run->scratch, model),
      .status = NEW(run->scratch, Status, model->tasks.count),
      .knots = NEW(run->scratch, Ints, model->methods.count),
  };
  run->relied = bitset_new(run->scratch, model->predicates.count);
  // Starting where search does puts the guards on the calls that close a cycle for it.
  EACH (const Step, step, model->network.steps)
    if (step_calls_task(step))
      find_knots(&walk, step->callee);
  for (int task = 0; task < model->tasks.count; task++)
    find_knots(&walk, task);

  Interner signatures = {0};
  for (int index = model->methods.count - 1; index >= 0; index--) {
    run->counters[KNOTS] += walk.knots[index].count;
    if (run->options[MODE] == MODE_TABLE) {
      EACH (const int, step, walk.knots[index])
        model->methods.items[index].steps.items[*step].guard = GUARD_TABLE;
    } else if (walk.knots[index].count > 0) {
      run->counters[VISITS] += guard_as_paper(&walk, &signatures, index);
      if (model->incomplete == NONE)
        model->incomplete = model_intern(model, "dejavu{mode=paper} cuts recursion short");
    }
  }
}

static const char *const modes[] = {[MODE_TABLE] = "table", [MODE_PAPER] = "paper", NULL};

const Pass dejavu_pass = {
    .name = "dejavu",
    .description = "guard the calls by which a task reaches itself",
    .options = {[MODE] = {"mode", "table loses no plan; paper uses visited facts, and may",
                          OPTION_CHOICE, MODE_TABLE, .choices = modes}},
    .counters = {[KNOTS] = "knots", [VISITS] = "visits"},
    .run = run_dejavu,
};
