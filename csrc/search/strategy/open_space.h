// What stands behind space.h: a lane that takes no turns, and the handles on its graph.
#ifndef SYSTOLE_SEARCH_STRATEGY_OPEN_SPACE_H
#define SYSTOLE_SEARCH_STRATEGY_OPEN_SPACE_H

#include "search/expand/compact.h"
#include "search/space.h"
#include "search/strategy/lane.h"

typedef struct {
  int node;       // NONE if the handle is free or an iterator
  bool checked;   // see `space_was_checked`
  Expansions way; // of an iterator: from its node to the successor in the making
  int next_free;
} Handle;

struct Space {
  Lane lane; // first, so that a job can find the space
  VEC(Handle) handles;
  int first_free;
  int survivors; // nodes, at the last compaction
  bool has_tests;
};

void space_init(Space *space, Budget *budget, const Request *request, const Model *model,
                bool observed);

#endif
