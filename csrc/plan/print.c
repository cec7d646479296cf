#include "plan/print.h"

// Copies whole words, to which the interner pads its keys: most names are too short for memcpy.
static inline void add_symbol(Text *text, const Plan *plan, int symbol) {
  const uint64_t *words = interner_key(&plan->symbols, symbol);
  size_t size = interner_key_size(&plan->symbols, symbol);
  RESERVE(text->arena, text->bytes, size + sizeof *words);
  char *end = text->bytes.items + text->bytes.count;
  text->bytes.count += (int)size;
  for (size_t i = 0; i * sizeof *words < size; i++)
    memcpy(end + i * sizeof *words, &words[i], sizeof *words);
}

void plan_print_call(Text *text, const Plan *plan, int node) {
  const PlanNode *call = &plan->nodes.items[node];
  add_symbol(text, plan, call->task);
  for (int i = 0; i < call->arg_count; i++) {
    text_add(text, " ");
    add_symbol(text, plan, plan_arg(plan, call, i));
  }
}

static void add_id(Text *text, const Plan *plan, int node) {
  text_add(text, " ");
  text_add_number(text, plan->ids.items[node]);
}

static void add_line(Text *text, const Plan *plan, int index) {
  const PlanNode *node = &plan->nodes.items[index];
  text_add_number(text, plan->ids.items[index]);
  text_add(text, " ");
  plan_print_call(text, plan, index);
  if (node->method != NONE) {
    text_add(text, " -> ");
    add_symbol(text, plan, node->method);
    for (int i = 0; i < node->child_count; i++)
      add_id(text, plan, plan_child(plan, node, i));
  }
  text_add(text, "\n");
}

void plan_print_ipc(Text *text, const Plan *plan) {
  text_add(text, "==>\n");
  EACH (const int, action, plan->actions)
    add_line(text, plan, *action);
  text_add(text, "root");
  EACH (const int, root, plan->roots)
    add_id(text, plan, *root);
  text_add(text, "\n");
  Ints order = plan_preorder(text->arena, plan);
  EACH (const int, node, order)
    if (plan->nodes.items[*node].method != NONE)
      add_line(text, plan, *node);
  text_add(text, "<==\n");
}

void plan_print_actions(Text *text, const Plan *plan, const Interner *hidden) {
  EACH (const int, action, plan->actions) {
    const char *name = plan_name(plan, plan->nodes.items[*action].task);
    if (interner_find(hidden, name, strlen(name)) != NONE)
      continue;
    text_add(text, "(");
    plan_print_call(text, plan, *action);
    text_add(text, ")\n");
  }
}

void plan_describe_node(Text *text, const Plan *plan, int node) {
  text_add(text, plan->nodes.items[node].method == NONE ? "action" : "task");
  if (plan->labels.count > 0)
    text_format(text, " %s", plan_name(plan, plan->labels.items[node]));
  else
    add_id(text, plan, node);
  text_add(text, " (");
  plan_print_call(text, plan, node);
  text_add(text, ")");
}
