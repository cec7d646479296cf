// Which strategies a search uses.
#ifndef SYSTOLE_SEARCH_STRATEGY_PORTFOLIO_H
#define SYSTOLE_SEARCH_STRATEGY_PORTFOLIO_H

#include "search/strategy/strategy.h"

typedef struct {
  const Strategy *strategy;
  const Model *model;
} Entrant;

// Lists the lanes for a request in the order of their turns, and returns how many there are.
int portfolio_choose(const Request *request, Entrant *chosen);

#endif
