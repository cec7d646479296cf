// The way from the root to a node, with every tabled call written out.
#ifndef SYSTOLE_SEARCH_EXPAND_PATH_H
#define SYSTOLE_SEARCH_EXPAND_PATH_H

#include "search/expand/engine.h"

// Whether a decomposition, a check or an action leads from a node to its successor.
bool path_takes_step(const Engine *engine, const Node *from, const Node *to);

// Makes `path` the steps, last first, and returns the root. It never polls.
int path_to(Engine *engine, Arena *arena, int node, Path *path);

#endif
