// Which targets the rest of a routine may make true, judged by its values. It is worked out on
// demand and remembered, and an open value is never enumerated, so nothing is grounded.
#ifndef SYSTOLE_SEARCH_PRUNE_REACH_H
#define SYSTOLE_SEARCH_PRUNE_REACH_H

#include "search/prune/targets.h"

typedef struct Reach Reach;

Reach *reach_new(Engine *engine, const Targets *targets);

// The targets that `op` and those after it may achieve. The set lasts until the next call.
const Word *reach_from(Reach *reach, const Op *op, const Value *bindings);

#endif
