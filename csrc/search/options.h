// Every switch and counter of search, each declared once.
#ifndef SYSTOLE_SEARCH_OPTIONS_H
#define SYSTOLE_SEARCH_OPTIONS_H

#include <stdint.h>

#include "ir/pass.h"

// X(name, kind, default, description), where kind is an OptionKind other than a choice.
#define SEARCH_SWITCHES(X)                                                                         \
  X(depth_limit, OPTION_INTEGER, 1000000, "tfd backs up after this many decompositions")           \
  X(late_binding, OPTION_BOOLEAN, 1, "leave a variable open until a condition needs its value")    \
  X(domain_filtering, OPTION_BOOLEAN, 1,                                                           \
    "narrow a method's variables by the rigid unary literals of its steps")                        \
  X(lookahead, OPTION_BOOLEAN, 1, "auto drops a node whose remaining tasks cannot reach the goal") \
  X(landmarks, OPTION_BOOLEAN, 1, "lookahead also watches what every way to the goal must pass")   \
  X(reservations, OPTION_BOOLEAN, 1,                                                               \
    "auto keeps irreversible facts for the waiting steps that need them")                          \
  X(dive, OPTION_BOOLEAN, 1, "auto has a depth-first lane that tries the cheapest method first")   \
  X(novelty, OPTION_BOOLEAN, 1, "auto has a best-first lane that prefers new facts and calls")     \
  X(stages, OPTION_BOOLEAN, 1, "auto has a randomised lane that commits to each initial task")     \
  X(guesses, OPTION_BOOLEAN, 1, "that lane also guesses which facts waiting steps should keep")    \
  X(relaxed_plan, OPTION_BOOLEAN, 1, "auto has a best-first lane that follows a relaxed plan")     \
  X(shorten, OPTION_BOOLEAN, 1, "auto spends some work on making each plan cheaper")               \
  X(focus, OPTION_BOOLEAN, 1, "auto has a lane that mends one part of the goal at a time")         \
  X(fixed_orders, OPTION_BOOLEAN, 1, "where tasks may interleave, also search a few fixed orders") \
  X(fair, OPTION_BOOLEAN, 1, "there auto also has a lane that comes to every node in the end")

// X(name, description)
#define SEARCH_COUNTERS(X)                                                                         \
  X(nodes, "search nodes generated")                                                               \
  X(decompositions, "methods applied")                                                             \
  X(actions, "actions applied")                                                                    \
  X(dead_ends, "steps that could not be taken")                                                    \
  X(duplicates, "nodes dropped as seen before")                                                    \
  X(pruned, "nodes dropped by looking ahead")                                                      \
  X(tables, "calls tabled")                                                                        \
  X(restarts, "attempts given up for a new one")                                                   \
  X(work, "units of work, which share out the time")                                               \
  X(longest_prefix, "most actions in a partial plan")

typedef enum { SEARCH_AUTO, SEARCH_TFD } SearchAlgorithm;

// What a heuristic that the caller gives is for.
typedef enum {
  GUIDE_GREEDY,
  GUIDE_ASTAR,
  GUIDE_LANE, // greedy, beside the lanes of `auto`
} Guide;

typedef struct {
  SearchAlgorithm algorithm;
  Guide guide;
  int heuristic; // a built-in one to use in place of the hook, or NONE
  double weight; // of the heuristic in A*
  uint64_t seed;
  int jobs;            // threads; a search with any hook but `poll` uses one
  size_t memory_limit; // in bytes, or 0 for none
#define X(name, kind, initial, description) int name;
  SEARCH_SWITCHES(X)
#undef X
} SearchOptions;

typedef struct {
#define X(name, description) int64_t name;
  SEARCH_COUNTERS(X)
#undef X
  double bound; // no plan costs less
} SearchCounters;

#endif
