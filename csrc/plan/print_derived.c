#include "plan/print_derived.h"

#include "plan/print.h"

static const Derivation *derivation_of(const Plan *plan, const Derivation *derivations, int node) {
  return &derivations[node == NONE ? plan->nodes.count : node];
}

// `(a3 (drive a b)`, whose list is left open.
static void open_occurrence(Text *text, const Plan *plan, int node) {
  text_add(text, plan->nodes.items[node].method == NONE ? "(a" : "(t");
  text_add_number(text, plan->ids.items[node]);
  text_add(text, " (");
  plan_print_call(text, plan, node);
  text_add(text, ")");
}

// `order` picks among the nodes, unless it is NULL.
static void add_occurrences(Text *text, const Plan *plan, const int *nodes, const int *order,
                            int count, const char *separator) {
  text_add(text, count == 1 ? "" : count == 0 ? "(" : "(and");
  for (int i = 0; i < count; i++) {
    text_add(text, count == 1 ? "" : separator);
    open_occurrence(text, plan, nodes[order ? order[i] : i]);
    text_add(text, ")");
  }
  text_add(text, count == 1 ? "" : ")");
}

// Each value but the first follows a space.
static void add_values(Text *text, const Model *model, const Derivation *derivation,
                       const char *before_first) {
  const Variables *variables = &derivation->method->variables;
  for (int i = 0; i < variables->count; i++)
    if (!variables->items[i].quantified) {
      text_add(text, before_first);
      text_add(text, model_name(model, model->objects.items[derivation->values[i]].original));
      before_first = " ";
    }
}

static void add_root(Text *text, const Plan *plan, const Model *model, const Derivation *root) {
  int size = text->bytes.count;
  add_values(text, model, root, " :parameters (");
  text_add(text, text->bytes.count > size ? ") :subtasks " : " :subtasks ");
  add_occurrences(text, plan, root->subtasks, root->written, plan->roots.count, "\n      ");
}

static void add_task(Text *text, const Plan *plan, const Model *model, int node,
                     const Derivation *derivation) {
  text_add(text, "\n    ");
  open_occurrence(text, plan, node);
  text_add(text, " :method (");
  text_add(text, model_name(model, derivation->method->name));
  add_values(text, model, derivation, " ");
  text_add(text, ")\n      :subtasks ");
  add_occurrences(text, plan, derivation->subtasks, derivation->written,
                  plan->nodes.items[node].child_count, " ");
  text_add(text, ")");
}

void plan_print_hddl(Text *text, const Plan *plan, const Model *model,
                     const Derivation *derivations) {
  const char *problem = model_name(model, model->problem_name);
  text_format(text, "(define (plan %s) (:domain %s) (:problem %s)\n  (:decomposition\n    (:root",
              problem, model_name(model, model->domain_name), problem);
  Ints tasks = {0};
  if (derivations) {
    add_root(text, plan, model, derivation_of(plan, derivations, NONE));
    tasks = plan_preorder(text->arena, plan);
  } else {
    text_add(text, " :subtasks ");
    add_occurrences(text, plan, plan->actions.items, NULL, plan->actions.count, "\n      ");
  }
  text_add(text, ")");
  EACH (const int, node, tasks)
    if (plan->nodes.items[*node].method != NONE)
      add_task(text, plan, model, *node, &derivations[*node]);
  text_add(text, ")\n  (:htn :ordered-tasks ");
  add_occurrences(text, plan, plan->actions.items, NULL, plan->actions.count, "\n    ");
  text_add(text, "))\n");
}

void plan_print_ipc_sorted(Text *text, const Plan *plan, const Derivation *derivations) {
  Plan sorted = plan_view(text->arena, plan);
  for (int node = NONE; node < plan->nodes.count; node++) {
    const Derivation *derivation = derivation_of(plan, derivations, node);
    Ints children = plan_children(&sorted, node);
    for (int i = 0; derivation->method && i < children.count; i++)
      children.items[i] = derivation->subtasks[i];
  }
  plan_print_ipc(text, &sorted);
}
