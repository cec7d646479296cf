// A* for a plan below the bound. The least sum of cost and estimate that is still open is a lower
// bound on every plan, and when that meets the bound, the plan in hand is optimal.
#ifndef SYSTOLE_SEARCH_STRATEGY_PROOF_H
#define SYSTOLE_SEARCH_STRATEGY_PROOF_H

#include "search/strategy/strategy.h"

// On the task decomposition graph, which costs next to nothing, and with tables.
void *proof_tdg_start(Engine *engine, int root);

// On LM-cut, which reads the state. It needs the `optimal` policy.
void *proof_lmcut_start(Engine *engine, int root);

Progress proof_advance(Engine *engine, void *data, int64_t until);

#endif
