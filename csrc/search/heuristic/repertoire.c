#include "search/heuristic/repertoire.h"

#include "analysis/recursion.h"

enum { MAX_BITS = 1 << 26 }; // of all sets; in a larger model, each task has every action

struct Repertoire {
  Engine *engine;
  int size;       // of a set
  int *component; // by task
  Word **sets;    // by component, or NULL
  Word *result;
  int64_t question;
  int64_t *asked; // by operation: the last question that took it in
};

static void add_op(Repertoire *repertoire, Word *set, const Op *op) {
  if (op->kind == OP_ACTION)
    bitset_add(set, op->callee);
  else if (op->kind == OP_CALL)
    bitset_unite(set, repertoire->sets[repertoire->component[op->callee]], repertoire->size);
  EACH (const Branch, branch, op->branches)
    EACH (const Op, inner, branch->routine->ops)
      add_op(repertoire, set, inner);
}

Repertoire *repertoire_new(Engine *engine) {
  Arena *arena = engine->arena;
  const Model *model = engine->model;
  Recursion recursion = recursion_find(arena, model);
  Repertoire *repertoire = NEW(arena, Repertoire, 1);
  *repertoire = (Repertoire){engine, model->actions.count, recursion.component,
                             .result = bitset_new(arena, model->actions.count),
                             .asked = NEW(arena, int64_t, engine->program.op_count)};
  if ((int64_t)repertoire->size * recursion.component_count > MAX_BITS) {
    for (int action = 0; action < repertoire->size; action++)
      bitset_add(repertoire->result, action);
    return repertoire;
  }
  Ints *methods = NEW(arena, Ints, recursion.component_count);
  for (int method = 0; method < model->methods.count; method++)
    PUSH(arena, methods[recursion.component[model->methods.items[method].task]], method);
  repertoire->sets = NEW(arena, Word *, recursion.component_count + 1);
  for (int component = 0; component < recursion.component_count; component++) {
    Word *set = repertoire->sets[component] = bitset_new(arena, repertoire->size);
    EACH (const int, method, methods[component])
      EACH (const Op, op, engine->program.routines[*method].ops)
        add_op(repertoire, set, op);
  }
  meter_charge(&engine->meter, engine->program.op_count);
  return repertoire;
}

const Word *repertoire_of(Repertoire *repertoire, Rests rests) {
  if (!repertoire->sets)
    return repertoire->result;
  int words = bitset_words(repertoire->size);
  for (int i = 0; i < words; i++)
    repertoire->result[i] = 0;
  repertoire->question++;
  int64_t looks = 0;
  EACH (const Rest, rest, rests)
    for (const Op *op = rest->op;
         op->kind != OP_RETURN && repertoire->asked[op->id] != repertoire->question;
         op++, looks++) {
      repertoire->asked[op->id] = repertoire->question;
      add_op(repertoire, repertoire->result, op);
    }
  repertoire->engine->meter.work += looks * (4 + words) / 16;
  return repertoire->result;
}
