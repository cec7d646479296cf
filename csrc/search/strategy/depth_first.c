#include "search/strategy/depth_first.h"

typedef struct {
  Expansion expansion;
  Extent extent; // all that was built after this belongs to a branch that has failed
} Choice;

typedef VEC(Choice) Choices;

void *depth_first_start(Engine *engine, int root) {
  Choices *choices = NEW(engine->arena, Choices, 1);
  PUSH(engine->arena, *choices, (Choice){{.node = root}, engine_extent(engine)});
  return choices;
}

Progress depth_first_advance(Engine *engine, void *data, int64_t until) {
  Choices *choices = data;
  while (choices->count > 0) {
    Choice choice = choices->items[--choices->count];
    engine_rewind(engine, choice.extent, choice.expansion.node);
    for (int node; (node = successors_next(engine, &choice.expansion)) != NONE;) {
      choice.extent = engine_extent(engine);
      if (choice.expansion.phase != PHASE_DONE)
        PUSH(engine->arena, *choices, choice);
      choice.expansion = (Expansion){.node = node};
      if (engine->meter.work >= until) {
        PUSH(engine->arena, *choices, choice);
        return PROGRESS_PAUSED;
      }
    }
    if (engine->solution != NONE)
      return PROGRESS_SOLVED;
  }
  return PROGRESS_EXHAUSTED;
}
