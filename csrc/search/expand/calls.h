// The frame in which a call of a compound task runs, and the way back to the caller.
#ifndef SYSTOLE_SEARCH_EXPAND_CALLS_H
#define SYSTOLE_SEARCH_EXPAND_CALLS_H

#include "search/expand/engine.h"

typedef struct {
  Hash below;   // stands for the tasks that remain after it
  bool returns; // something later needs values for its open arguments
  bool is_tail; // it can run in its caller's frame
} Call;

Call call_describe(Engine *engine, const Op *op, const Frame *frame, const Value *bindings);

// The frame for the methods of the call at `node`: a new one, unless it is a tail call.
int call_frame(Engine *engine, int node, const Call *call);

// The node after `caller`'s call, which ended at the return `end`. Its bindings are the joiner's.
Node call_return(Engine *engine, int caller, int end);

#endif
