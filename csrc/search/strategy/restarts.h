// Takes the initial tasks one at a time, each in a random order of methods and values, and commits
// to the way of doing it that leaves the least of the goal. When one fails, the search goes back to
// a random earlier one. With one initial task, this is random restarts of growing length.
// It finds plans, but never proves that there is none.
#ifndef SYSTOLE_SEARCH_STRATEGY_RESTARTS_H
#define SYSTOLE_SEARCH_STRATEGY_RESTARTS_H

#include "search/strategy/strategy.h"

void *restarts_start(Engine *engine, int root);
Progress restarts_advance(Engine *engine, void *data, int64_t until);

#endif
