// Makes a plan cheaper, by turns of three techniques: two kinds of sweep, and weighted A* on the
// whole problem. Each turn takes a share of a balance of work, and each gain adds to that balance.
// So it goes on for as long as it pays.
#ifndef SYSTOLE_SEARCH_IMPROVE_IMPROVER_H
#define SYSTOLE_SEARCH_IMPROVE_IMPROVER_H

#include "search/improve/script.h"
#include "search/strategy/strategy.h"

typedef struct Improver Improver;

// For the lane that it runs in.
#define IMPROVER_POLICY                                                                            \
  { .order = ORDER_CHEAPEST, .unwatched = true }

// False if the hierarchy alone shows that no plan is better than one of this cost.
bool improver_has_room(const Engine *engine, double cost);

// Starts on a plan, with a balance of work. `successors_start` has run. NULL if the script is no
// plan of the engine's model.
Improver *improver_new(Engine *engine, const Script *plan, int64_t balance);

// Works until the meter has passed `until`. It tells whether there is more to do.
bool improver_advance(Improver *improver, int64_t until);

// The goal of the best plan so far, or NONE if that is the first. The node outlasts any failure.
int improver_best(const Improver *improver);

// Whether the second half of its work still gained much.
bool improver_was_gaining(const Improver *improver);

// The same as a strategy, which works on the request's incumbent with ever more effort, until it
// has a plan within the bound.
void *improver_lane_start(Engine *engine, int root);
Progress improver_lane_advance(Engine *engine, void *data, int64_t until);

#endif
