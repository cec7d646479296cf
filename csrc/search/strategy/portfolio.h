// Which strategies a search uses.
#ifndef SYSTOLE_SEARCH_STRATEGY_PORTFOLIO_H
#define SYSTOLE_SEARCH_STRATEGY_PORTFOLIO_H

#include "search/strategy/strategy.h"

// Lists the strategies for a request in the order of their turns, and returns how many there are.
int portfolio_choose(const Request *request, const Strategy **chosen);

#endif
