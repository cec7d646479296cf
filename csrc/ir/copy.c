#include "ir/copy.h"

// Gives a vector that was copied by assignment its own items.
#define DETACH(arena, vec) COPY_VEC(arena, vec, vec)

Formula formula_copy(Arena *arena, const Formula *formula) {
  Formula copy = *formula;
  DETACH(arena, copy.args);
  DETACH(arena, copy.variables);
  copy.parts = condition_copy(arena, formula->parts);
  return copy;
}

Condition condition_copy(Arena *arena, Condition condition) {
  DETACH(arena, condition);
  EACH (Formula, formula, condition)
    *formula = formula_copy(arena, formula);
  return condition;
}

Step step_copy(Arena *arena, const Step *step) {
  Step copy = *step;
  DETACH(arena, copy.args);
  DETACH(arena, copy.mark.args);
  copy.condition = condition_copy(arena, step->condition);
  return copy;
}

Method method_copy(Arena *arena, const Method *method) {
  Method copy = *method;
  DETACH(arena, copy.task_args);
  DETACH(arena, copy.variables);
  DETACH(arena, copy.ordering);
  DETACH(arena, copy.written_order);
  copy.precondition = condition_copy(arena, method->precondition);
  DETACH(arena, copy.steps);
  EACH (Step, step, copy.steps)
    *step = step_copy(arena, step);
  return copy;
}

Action action_copy(Arena *arena, const Action *action) {
  Action copy = *action;
  DETACH(arena, copy.variables);
  copy.precondition = condition_copy(arena, action->precondition);
  DETACH(arena, copy.effects);
  EACH (Effect, effect, copy.effects) {
    DETACH(arena, effect->args);
    DETACH(arena, effect->variables);
    effect->condition = condition_copy(arena, effect->condition);
  }
  DETACH(arena, copy.cost);
  EACH (Cost, cost, copy.cost) {
    DETACH(arena, cost->args);
    DETACH(arena, cost->variables);
    cost->condition = condition_copy(arena, cost->condition);
  }
  DETACH(arena, copy.marks);
  EACH (Mark, mark, copy.marks)
    DETACH(arena, mark->args);
  return copy;
}

void model_copy(Model *target, const Model *source) {
  Arena *arena = &target->arena;
  Model copy = *source;
  copy.symbols = interner_copy(arena, &source->symbols);
  DETACH(arena, copy.types);
  EACH (Type, type, copy.types)
    DETACH(arena, type->parents);
  DETACH(arena, copy.objects);
  DETACH(arena, copy.predicates);
  EACH (Predicate, predicate, copy.predicates) {
    DETACH(arena, predicate->parameters);
    DETACH(arena, predicate->facts);
  }
  DETACH(arena, copy.functions);
  EACH (Function, function, copy.functions) {
    DETACH(arena, function->parameters);
    DETACH(arena, function->args);
    DETACH(arena, function->values);
  }
  DETACH(arena, copy.actions);
  EACH (Action, action, copy.actions)
    *action = action_copy(arena, action);
  DETACH(arena, copy.tasks);
  EACH (Task, task, copy.tasks)
    DETACH(arena, task->parameters);
  DETACH(arena, copy.methods);
  EACH (Method, method, copy.methods)
    *method = method_copy(arena, method);
  copy.network = method_copy(arena, &source->network);
  DETACH(arena, copy.goal.variables);
  copy.goal.condition = condition_copy(arena, source->goal.condition);
  copy.arena = *arena;
  *target = copy;
}
