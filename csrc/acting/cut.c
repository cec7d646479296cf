#include "acting/cut.h"

#include "ir/copy.h"
#include "ir/formula.h"

enum { UNNAMED = INT_MIN }; // as a term: an open variable that the cut's network lacks so far

// A method whose steps are being copied.
typedef struct {
  int node;
  const Method *method;
  Term *terms; // by its variable
  int step, call, child;
} Frame;

typedef struct {
  const Course *course;
  Arena *arena;
  Cut cut;
  const Frame *frame;
} Cutter;

static void mark_variables(void *marked, Formula *formula) {
  EACH (const Term, term, formula->args)
    if (term_is_variable(*term))
      ((bool *)marked)[term_variable(*term)] = true;
}

// The parameters of the initial network that must keep the values that the plan gave them.
static bool *find_fixed(const Course *course, bool lifted, Arena *arena) {
  Method network = course->model->network;
  bool *fixed = NEW(arena, bool, network.variables.count);
  EACH_SUBTASK(course, NETWORK_NODE, child)
  if (!lifted || course->nodes.items[child].progress == FINISHED)
    mark_variables(fixed,
                   &(Formula){.args = network.steps.items[course->nodes.items[child].step].args});
  if (course->nodes.items[NETWORK_NODE].progress != PENDING) {
    condition_visit(&network.precondition, mark_variables, fixed);
    EACH (Step, step, network.steps)
      condition_visit(&step->condition, mark_variables, fixed);
  }
  return fixed;
}

static Frame open_frame(const Cutter *cutter, int node, bool lifted) {
  const Course *course = cutter->course;
  const Method *method = course_method(course, node);
  const int *values = course_values(course, node);
  const bool *fixed = node == NETWORK_NODE ? find_fixed(course, lifted, cutter->arena) : NULL;
  Term *terms = NEW(cutter->arena, Term, method->variables.count);
  for (int i = 0; i < method->variables.count; i++)
    terms[i] = method->variables.items[i].quantified || (fixed && !fixed[i]) ? UNNAMED : values[i];
  return (Frame){node, method, terms, .child = node + 1};
}

static Term translate(Cutter *cutter, Term term) {
  if (!term_is_variable(term))
    return term;
  Term *translated = &cutter->frame->terms[term_variable(term)];
  if (*translated == UNNAMED) {
    Variables *variables = &cutter->cut.network.variables;
    *translated = term_of_variable(variables->count);
    PUSH(cutter->arena, *variables, cutter->frame->method->variables.items[term_variable(term)]);
  }
  return *translated;
}

static void translate_formula(void *cutter, Formula *formula) {
  EACH (Term, term, formula->args)
    *term = translate(cutter, *term);
  EACH (int, variable, formula->variables)
    *variable = term_variable(translate(cutter, term_of_variable(*variable)));
}

static Condition translate_condition(Cutter *cutter, Condition condition) {
  condition = condition_copy(cutter->arena, condition);
  condition_visit(&condition, translate_formula, cutter);
  return condition;
}

static void add_call(Cutter *cutter, int node) {
  int position = cutter->course->nodes.items[node].step;
  Step step = step_copy(cutter->arena, &cutter->frame->method->steps.items[position]);
  EACH (Term, term, step.args)
    *term = translate(cutter, *term);
  PUSH(cutter->arena, cutter->cut.network.steps, step);
  PUSH(cutter->arena, cutter->cut.tasks, node);
}

// Copies the steps that are left, going down into the tasks that are under way. Returns those tasks
// and the scope, each after all those below it.
static Ints add_steps(Cutter *cutter, Frame first, CutRequest request) {
  const CourseNode *nodes = cutter->course->nodes.items;
  int limit = request.through == NONE || first.method->partially_ordered
                  ? INT_MAX
                  : nodes[request.through].end;
  VEC(Frame) frames = {0};
  Ints opened = {0};
  PUSH(cutter->arena, frames, first);
  while (frames.count > 0) {
    Frame *frame = &LAST(frames);
    cutter->frame = frame;
    if (frame->step == frame->method->steps.count || (frames.count == 1 && frame->child >= limit)) {
      PUSH(cutter->arena, opened, frame->node);
      frames.count--;
      continue;
    }
    const Step *step = &frame->method->steps.items[frame->step++];
    if (step->kind == STEP_CHECK && frame->call >= nodes[frame->node].calls_begun) {
      Step check = {.kind = STEP_CHECK, .condition = translate_condition(cutter, step->condition)};
      PUSH(cutter->arena, cutter->cut.network.steps, check);
    } else if (step->kind == STEP_CALL) {
      int child = frame->child;
      frame->child = nodes[child].end;
      frame->call++;
      if (nodes[child].progress == UNDER_WAY && nodes[child].depth < request.depth)
        PUSH(cutter->arena, frames, open_frame(cutter, child, false));
      else if (nodes[child].progress != FINISHED)
        add_call(cutter, child);
    }
  }
  return opened;
}

// For each node, the calls below it that no other below it follows, as a linked list.
typedef struct {
  int *call_of;      // by node: its call plus one, if it is in the cut
  int *first, *last; // by node, calls; NONE if the list is empty
  int *next;         // by call
} Lasts;

static void order_pair(Cutter *cutter, const Lasts *lasts, int before, int after) {
  int later = lasts->call_of[after] - 1;
  for (int call = lasts->first[before]; later != NONE && call != NONE; call = lasts->next[call])
    PUSH(cutter->arena, cutter->cut.network.ordering, (Ordering){call, later});
}

// Whatever must come before a task that is under way is finished. So a method's ordering can only
// put a subtask that is in the cut after the last calls of another.
static void order_subtasks(Cutter *cutter, Lasts *lasts, int node) {
  const Method *method = course_method(cutter->course, node);
  Ints children = {0};
  RESERVE(cutter->arena, children, method->steps.count + 1);
  EACH_SUBTASK(cutter->course, node, child)
  PUSH(cutter->arena, children, child);
  bool *is_followed = NEW(cutter->arena, bool, children.count);
  for (int i = 0; i < (method->partially_ordered ? method->ordering.count : children.count - 1);
       i++) {
    Ordering pair = method->partially_ordered ? method->ordering.items[i] : (Ordering){i, i + 1};
    order_pair(cutter, lasts, children.items[pair.before], children.items[pair.after]);
    is_followed[pair.before] |= lasts->call_of[children.items[pair.after]] > 0;
  }
  for (int i = 0; i < children.count; i++) {
    int child = children.items[i];
    if (is_followed[i] || lasts->first[child] == NONE)
      continue;
    *(lasts->first[node] == NONE ? &lasts->first[node] : &lasts->next[lasts->last[node]]) =
        lasts->first[child];
    lasts->last[node] = lasts->last[child];
  }
}

static void add_ordering(Cutter *cutter, Ints opened) {
  Arena *arena = cutter->arena;
  int size = cutter->course->nodes.count, count = cutter->cut.tasks.count;
  Lasts lasts = {NEW(arena, int, size), NEW(arena, int, size), NEW(arena, int, size),
                 NEW(arena, int, count)};
  for (int node = 0; node < size; node++)
    lasts.first[node] = NONE;
  for (int call = 0; call < count; call++) {
    int node = cutter->cut.tasks.items[call];
    lasts.call_of[node] = call + 1;
    lasts.first[node] = lasts.last[node] = call;
    lasts.next[call] = NONE;
  }
  EACH (const int, node, opened)
    order_subtasks(cutter, &lasts, *node);

  Method *network = &cutter->cut.network;
  bool *follows_last = NEW(arena, bool, count);
  EACH (const Ordering, pair, network->ordering)
    follows_last[pair->after] |= pair->before + 1 == pair->after;
  for (int call = 1; call < count; call++)
    network->partially_ordered |= !follows_last[call];
  if (!network->partially_ordered)
    network->ordering.count = 0;
}

Cut cut_make(const Course *course, CutRequest request, Arena *arena) {
  Cutter cutter = {course, arena,
                   .cut.network = {.name = course->model->network.name, .task = NONE}};
  const CourseNode *scope = &course->nodes.items[request.scope];
  if (course->model->classical) {
    EACH_SUBTASK(course, NETWORK_NODE, child)
    if (course->nodes.items[child].progress == PENDING)
      PUSH(arena, cutter.cut.tasks, child);
    return cutter.cut;
  }
  bool is_whole = scope->depth >= request.depth;
  Frame frame = open_frame(&cutter, is_whole ? scope->parent : request.scope, request.lifted);
  cutter.frame = &frame;
  if (is_whole) {
    add_call(&cutter, request.scope);
    return cutter.cut;
  }
  if (request.scope == NETWORK_NODE) {
    cutter.cut.terms = frame.terms;
    if (scope->progress == PENDING)
      cutter.cut.network.precondition = translate_condition(&cutter, frame.method->precondition);
  }
  Ints opened = add_steps(&cutter, frame, request);
  EACH (const int, node, opened)
    if (course_method(course, *node)->partially_ordered) {
      add_ordering(&cutter, opened);
      break;
    }
  return cutter.cut;
}

void cut_adopt_values(const Cut *cut, const Course *plan, Course *course) {
  for (int i = 0; cut->terms && i < course->nodes.items[NETWORK_NODE].value_count; i++)
    if (cut->terms[i] != UNNAMED && term_is_variable(cut->terms[i]))
      course_values(course, NETWORK_NODE)[i] =
          course_values(plan, NETWORK_NODE)[term_variable(cut->terms[i])];
}
