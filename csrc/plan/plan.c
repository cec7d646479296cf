#include "plan/plan.h"

Ints plan_method_args(const Plan *plan, int node) {
  const int *start = &plan->method_args.items[node == NONE ? plan->nodes.count : node];
  int count = start[1] - start[0];
  return (Ints){count ? &plan->args.items[*start] : NULL, count, count};
}

Plan plan_view(Arena *arena, const Plan *plan) {
  Plan view = *plan;
  COPY_VEC(arena, view.children, plan->children);
  COPY_VEC(arena, view.roots, plan->roots);
  return view;
}

bool plan_append(Plan *plan, int task, int method, const int *args, int arg_count,
                 int child_count) {
  if (child_count > plan->roots.count)
    return false;
  Arena *arena = &plan->arena;
  PlanNode node = {.task = task,
                   .method = method,
                   .first_arg = ints_append(arena, &plan->args, args, arg_count),
                   .arg_count = arg_count,
                   .first_child = plan->children.count,
                   .child_count = child_count};
  plan->roots.count -= child_count;
  if (child_count > 0)
    ints_append(arena, &plan->children, plan->roots.items + plan->roots.count, child_count);
  if (method == NONE)
    PUSH(arena, plan->actions, plan->nodes.count);
  PUSH(arena, plan->roots, plan->nodes.count);
  PUSH(arena, plan->nodes, node);
  return true;
}

Ints plan_preorder(Arena *arena, const Plan *plan) {
  Ints order = {0};
  Ints pending = {0};
  RESERVE(arena, order, plan->nodes.count);
  for (int i = plan->roots.count - 1; i >= 0; i--)
    PUSH(arena, pending, plan->roots.items[i]);
  while (pending.count > 0) {
    PUSH(arena, order, pending.items[--pending.count]);
    const PlanNode *node = &plan->nodes.items[LAST(order)];
    for (int i = node->child_count - 1; i >= 0; i--)
      PUSH(arena, pending, plan_child(plan, node, i));
  }
  return order;
}

bool plan_is_sequential(const Plan *plan, Ints preorder) {
  int time = 0;
  EACH (const int, node, preorder)
    if (plan->nodes.items[*node].method == NONE && plan->actions.items[time++] != *node)
      return false;
  return true;
}

void plan_number(Plan *plan, Arena *scratch) {
  int count = plan->nodes.count;
  plan->ids = (Ints){NEW(&plan->arena, int, count), count, count};
  int next_id = 0;
  EACH (const int, action, plan->actions)
    plan->ids.items[*action] = next_id++;
  Ints order = plan_preorder(scratch, plan);
  EACH (const int, node, order)
    if (plan->nodes.items[*node].method != NONE)
      plan->ids.items[*node] = next_id++;
}

void plan_show_top(Plan *plan, bool shown) {
  if (plan->top_after == 0)
    return;
  const PlanNode *top = &plan->nodes.items[plan->top_after - 1];
  RESERVE(&plan->arena, plan->roots, top->child_count);
  plan->roots.count = shown ? 1 : top->child_count;
  for (int i = 0; i < plan->roots.count; i++)
    plan->roots.items[i] = shown ? plan->top_after - 1 : plan_child(plan, top, i);
}

void plan_join_brackets(Plan *plan, const Interner *names) {
  EACH (Bracketed, bracketed, plan->bracketed) {
    size_t size = interner_key_size(&plan->symbols, bracketed->word);
    if (interner_find(names, plan_name(plan, bracketed->word), size) == NONE)
      continue;
    PlanNode *node = &plan->nodes.items[bracketed->node];
    node->task = bracketed->word;
    node->first_arg += bracketed->arg_count;
    node->arg_count -= bracketed->arg_count;
    bracketed->arg_count = 0;
  }
}

void plan_flatten(Plan *plan) {
  COPY_VEC(&plan->arena, plan->roots, plan->actions);
  plan->top_after = 0;
  plan->flat = true;
}
