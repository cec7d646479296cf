#include "acting/course.h"

#include "plan/tree/outline.h"

// Appends a node, whose arguments and values are still to be appended.
static CourseNode *append(Course *course, CourseNode node, int parent) {
  node.parent = parent;
  node.depth = parent == NONE ? 0 : course->nodes.items[parent].depth + 1;
  node.end = course->nodes.count + 1;
  PUSH(course->arena, course->nodes, node);
  return &LAST(course->nodes);
}

// Appends a copy of another course's node. `symbols` maps that course's, or is NULL.
static CourseNode *append_copy(Course *course, const Course *from, int index, int parent,
                               const int *symbols) {
  CourseNode *node = append(course, from->nodes.items[index], parent);
  PlanNode *call = &node->call;
  Ints *numbers = &course->numbers;
  call->first_arg =
      ints_append(course->arena, numbers, from->numbers.items + call->first_arg, call->arg_count);
  for (int i = 0; symbols && i < call->arg_count; i++)
    numbers->items[call->first_arg + i] = symbols[numbers->items[call->first_arg + i]];
  if (symbols) {
    call->task = symbols[call->task];
    call->method = call->method == NONE ? NONE : symbols[call->method];
  }
  node->first_value = ints_append(course->arena, numbers, from->numbers.items + node->first_value,
                                  node->value_count);
  return node;
}

static void begin(Course *course, const Interner *symbols, int node_count, int number_count) {
  course->symbols = interner_copy(course->arena, symbols);
  RESERVE(course->arena, course->nodes, node_count);
  RESERVE(course->arena, course->numbers, number_count + 1); // so that `items` is never NULL
}

static void finish(Course *course, int action_count) {
  course->actions = (Ints){NEW(course->arena, int, action_count), action_count, action_count};
  for (int i = course->nodes.count - 1; i > NETWORK_NODE; i--) {
    const CourseNode *node = &course->nodes.items[i];
    CourseNode *parent = &course->nodes.items[node->parent];
    parent->end = node->end > parent->end ? node->end : parent->end;
    if (node->turn != NONE)
      course->actions.items[node->turn] = i;
  }
}

typedef struct {
  int node, parent, step; // the first in the plan, or NONE for its roots
} Visit;
typedef VEC(Visit) Visits;

static void push_subtasks(Arena *scratch, Visits *visits, const Derivation *derivation, int count,
                          int parent) {
  for (int step = derivation->method->steps.count - 1; step >= 0; step--)
    if (derivation->method->steps.items[step].kind == STEP_CALL)
      PUSH(scratch, *visits, (Visit){derivation->subtasks[--count], parent, step});
}

void course_start(Course *course, const Plan *plan, const Verification *derived, Arena *scratch) {
  const Model *model = derived->world.model;
  begin(course, &plan->symbols, plan->nodes.count + 1, plan->args.count);
  int *turns = NEW(scratch, int, plan->nodes.count);
  for (int turn = 0; turn < plan->actions.count; turn++)
    turns[plan->actions.items[turn]] = turn;
  Visits visits = {0};
  PUSH(scratch, visits, (Visit){NONE, NONE, NONE});
  while (visits.count > 0) {
    Visit visit = visits.items[--visits.count];
    CourseNode *node =
        append(course, (CourseNode){.method = NONE, .step = visit.step, .id = NONE, .turn = NONE},
               visit.parent);
    if (visit.node != NONE) {
      node->call = plan->nodes.items[visit.node];
      node->call.first_arg = course->numbers.count;
      for (int i = 0; i < node->call.arg_count; i++)
        PUSH(course->arena, course->numbers, plan_arg(plan, &plan->nodes.items[visit.node], i));
      node->id = plan->ids.items[visit.node];
    }
    if (visit.node != NONE && node->call.method == NONE) {
      node->turn = turns[visit.node];
    } else if (model->classical) {
      for (int turn = plan->actions.count - 1; turn >= 0; turn--)
        PUSH(scratch, visits, (Visit){plan->actions.items[turn], NETWORK_NODE, NONE});
    } else {
      const Derivation *derivation =
          &derived->derivations[visit.node == NONE ? plan->nodes.count : visit.node];
      if (visit.node != NONE)
        node->method = (int)(derivation->method - model->methods.items);
      node->value_count = derivation->method->variables.count;
      node->first_value =
          ints_append(course->arena, &course->numbers, derivation->values, node->value_count);
      push_subtasks(scratch, &visits, derivation, plan_children(plan, visit.node).count,
                    course->nodes.count - 1);
    }
  }
  finish(course, plan->actions.count);
}

// Marks the subtasks of a node that must come before one that is marked in `later`.
static void mark_earlier(const Course *course, int node, const bool *later, bool *earlier,
                         Arena *scratch) {
  Ints children = {0};
  EACH_SUBTASK(course, node, child)
  PUSH(scratch, children, child);
  Outline outline = outline_new(scratch, course_method(course, node));
  outline_link(scratch, &outline);
  for (int call = children.count - 1; call >= 0; call--)
    if (later[children.items[call]] || earlier[children.items[call]])
      EACH (const int, before, outline.predecessors[call])
        earlier[children.items[*before]] = true;
}

void course_advance(Course *course, const Course *from, int count, Timing timing, Arena *scratch) {
  int size = from->nodes.count;
  bool *has_acted = NEW(scratch, bool, size), *has_more = NEW(scratch, bool, size);
  bool *has_begun = NEW(scratch, bool, size), *is_passed = NEW(scratch, bool, size);
  for (int i = size - 1; i > NETWORK_NODE; i--) {
    const CourseNode *node = &from->nodes.items[i];
    if (node->turn != NONE)
      (node->turn < count ? has_acted : has_more)[i] = true;
    if (timing.times && node->progress == PENDING && node->method != NONE) {
      has_begun[i] |= timing.is_eager && timing.times[i] < count;
      has_more[i] |= timing.times[i] > count;
    }
    has_begun[i] |= has_acted[i];
    has_acted[node->parent] |= has_acted[i];
    has_more[node->parent] |= has_more[i];
    has_begun[node->parent] |= has_begun[i];
  }
  begin(course, &from->symbols, size, from->numbers.count);
  int *moved = NEW(scratch, int, size);
  for (int i = 0; i < size;) {
    moved[i] = course->nodes.count;
    int parent = i == NETWORK_NODE ? NONE : moved[from->nodes.items[i].parent];
    CourseNode *node = append_copy(course, from, i, parent, NULL);
    node->turn = node->turn < count ? NONE : node->turn - count;
    if (i != NETWORK_NODE && !has_more[i] && (has_acted[i] || is_passed[i])) {
      node->progress = FINISHED;
      i = from->nodes.items[i].end;
      continue;
    }
    if (has_begun[i] && node->progress == PENDING)
      node->progress = UNDER_WAY;
    if (has_begun[i] && !from->model->classical) {
      mark_earlier(from, i, has_begun, is_passed, scratch);
      int call = 0;
      EACH_SUBTASK(from, i, child)
      if (++call > node->calls_begun && has_begun[child])
        node->calls_begun = call;
    }
    i++;
  }
  finish(course, from->actions.count - count);
}

static int *adopt_symbols(Course *course, const Interner *symbols, Arena *scratch) {
  int *adopted = NEW(scratch, int, symbols->keys.count);
  for (int i = 0; i < symbols->keys.count; i++)
    adopted[i] = interner_add(course->arena, &course->symbols, interner_key(symbols, i),
                              interner_key_size(symbols, i));
  return adopted;
}

// As `plan_number` would in the plan of the pending nodes.
static void number(Course *course) {
  int next_id = course->actions.count;
  for (int i = NETWORK_NODE + 1; i < course->nodes.count; i++) {
    CourseNode *node = &course->nodes.items[i];
    node->id = node->progress == PENDING && node->method != NONE ? next_id++ : node->turn;
  }
}

// Gives the new turn of each action that stays, and then of each patch's first. Returns how many
// actions there are.
static int find_turns(const Course *from, Patches patches, int *turns, int *starts) {
  EACH (const Patch, patch, patches)
    EACH (const int, top, patch->replaced)
      for (int i = *top; i < from->nodes.items[*top].end; i++)
        if (from->nodes.items[i].turn != NONE)
          turns[from->nodes.items[i].turn] = NONE;
  int count = 0;
  for (int turn = 0, next = 0; turn <= from->actions.count; turn++) {
    for (; next < patches.count && patches.items[next].time == turn; next++) {
      starts[next] = count;
      count += patches.items[next].course.actions.count;
    }
    if (turn < from->actions.count && turns[turn] != NONE)
      turns[turn] = count++;
  }
  return count;
}

typedef struct {
  Course *course;
  const Course *from;
  int *turns;
  int *moved; // by node of `from`
  int next;   // the first of its nodes that has not been passed
} Grafting;

static void copy_up_to(Grafting *grafting, int end) {
  for (int i = grafting->next; i < end; i++) {
    const CourseNode *old = &grafting->from->nodes.items[i];
    grafting->moved[i] = grafting->course->nodes.count;
    int parent = i == NETWORK_NODE ? NONE : grafting->moved[old->parent];
    append_copy(grafting->course, grafting->from, i, parent, NULL)->turn =
        old->turn == NONE ? NONE : grafting->turns[old->turn];
  }
}

static void graft(Grafting *grafting, const Patch *patch, int start, Arena *scratch) {
  Course *course = grafting->course;
  const int *symbols = adopt_symbols(course, &patch->course.symbols, scratch);
  const int *replaced = patch->replaced.items;
  EACH_SUBTASK(&patch->course, NETWORK_NODE, root) {
    const CourseNode *old = &grafting->from->nodes.items[*replaced];
    copy_up_to(grafting, *replaced++);
    grafting->next = old->end;
    int shift = course->nodes.count - root;
    for (int i = root; i < patch->course.nodes.items[root].end; i++) {
      int parent =
          i == root ? grafting->moved[old->parent] : patch->course.nodes.items[i].parent + shift;
      CourseNode *node = append_copy(course, &patch->course, i, parent, symbols);
      node->step = i == root ? old->step : node->step;
      node->turn = node->turn == NONE ? NONE : start + node->turn;
    }
  }
}

void course_graft(Course *course, const Course *from, Patches patches, Arena *scratch) {
  int node_count = from->nodes.count, number_count = from->numbers.count;
  EACH (const Patch, patch, patches) {
    node_count += patch->course.nodes.count;
    number_count += patch->course.numbers.count;
  }
  begin(course, &from->symbols, node_count, number_count);
  Grafting grafting = {course, from, NEW(scratch, int, from->actions.count),
                       NEW(scratch, int, from->nodes.count), 0};
  int *starts = NEW(scratch, int, patches.count);
  int action_count = find_turns(from, patches, grafting.turns, starts);
  for (int i = 0; i < patches.count; i++)
    graft(&grafting, &patches.items[i], starts[i], scratch);
  copy_up_to(&grafting, from->nodes.count);
  finish(course, action_count);
  number(course);
}

int *course_pending_plan(const Course *course, Plan *plan, Arena *scratch) {
  Arena *arena = &plan->arena;
  int size = course->nodes.count;
  int *origins = NEW(scratch, int, size), *free_child = NEW(scratch, int, size);
  plan->symbols = interner_copy(arena, &course->symbols);
  plan->flat = course->model->classical;
  COPY_VEC(arena, plan->args, course->numbers);
  COPY_VEC(arena, plan->actions, course->actions);
  RESERVE(arena, plan->nodes, size);
  RESERVE(arena, plan->ids, size);
  RESERVE(arena, plan->children, size);
  for (int i = NETWORK_NODE + 1; i < size; i++) {
    const CourseNode *node = &course->nodes.items[i];
    if (node->progress != PENDING)
      continue;
    int index = plan->nodes.count;
    origins[index] = i;
    PUSH(arena, plan->nodes, node->call);
    PUSH(arena, plan->ids, node->id);
    LAST(plan->nodes).first_child = free_child[i] = plan->children.count;
    plan->children.count += node->call.child_count;
    if (node->parent == NETWORK_NODE || course->nodes.items[node->parent].progress != PENDING)
      PUSH(arena, plan->roots, index);
    else
      plan->children.items[free_child[node->parent]++] = index;
    if (node->turn != NONE)
      plan->actions.items[node->turn] = index;
  }
  return origins;
}

int course_start_time(const Course *course, int node, Arena *scratch) {
  const CourseNode *nodes = course->nodes.items;
  int first = NONE;
  for (int i = node; i < nodes[node].end; i++)
    if (nodes[i].turn != NONE && (first == NONE || nodes[i].turn < first))
      first = nodes[i].turn;
  if (first != NONE)
    return first;
  bool *on_path = NEW(scratch, bool, course->nodes.count);
  bool *earlier = NEW(scratch, bool, course->nodes.count);
  for (; node != NETWORK_NODE; node = nodes[node].parent) {
    on_path[node] = true;
    mark_earlier(course, nodes[node].parent, on_path, earlier, scratch);
  }
  int ready = 0;
  for (int i = NETWORK_NODE + 1; i < course->nodes.count; i++) {
    earlier[i] |= earlier[nodes[i].parent];
    if (earlier[i] && nodes[i].turn >= ready)
      ready = nodes[i].turn + 1;
  }
  return ready;
}
