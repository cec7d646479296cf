// Every tuning constant of search, each declared once. None decides whether an answer is right.
// Work is counted in the units of expand/meter.h.
#ifndef SYSTOLE_SEARCH_TUNING_H
#define SYSTOLE_SEARCH_TUNING_H

enum {
  // The portfolio
  TUNE_FIRST_TURN = 18,             // a lane's first turn is two to the power of this much work
  TUNE_LONGEST_TURN = 23,           // and its turns double up to this power
  TUNE_NOVELTY_OPENING = 1 << 15,   // work before the first round
  TUNE_GUIDED_OPENING = 1 << 18,    // likewise, for a lane with the caller's heuristic
  TUNE_RESTARTS_OPENING = 1 << 16,  // likewise
  TUNE_DIVE_OPENING = 1 << 21,      // likewise
  TUNE_CLASSICAL_OPENING = 1 << 23, // likewise, for relaxed plans on a classical problem
  TUNE_CLASSICAL_TURNS = 6,         // in each round
  TUNE_DIVE_PATIENCE = 1 << 17,     // work without a longer partial plan that ends that opening
  TUNE_DIVE_TURNS = 2,              // in each round
  TUNE_TDG_TURNS = 8,               // likewise, of the two lanes that prove a plan optimal
  TUNE_LMCUT_TURNS = 4,
  TUNE_FOCUS_TURNS = 2,
  TUNE_CRUISING_TURNS = 32,       // of the dive, while it hardly ever backtracks
  TUNE_CRUISING_NODES = 1000,     // which is less than once in this many nodes
  TUNE_SMALL_STATE = 2000,        // facts, up to which the novelty lane opens
  TUNE_MAX_OVERRUN = 1 << 24,     // work beyond its turn at which a lane that may stall is given up
  TUNE_INTERLEAVING_HANDICAP = 5, // halvings of an interleaving lane's turn, beside fixed orders
  TUNE_HANDICAP_ROUNDS = 16,      // after so many rounds, there is one halving less each round
  TUNE_FEW_SWITCHES_TURNS = 6,    // in each round
  TUNE_WORK_BETWEEN_POLLS = 1 << 16,

  // Strategies
  TUNE_BATCH_SIZE = 256,       // successors, after which a best-first expansion is queued again
  TUNE_BATCH_WORK = 1 << 20,   // the same in work
  TUNE_FAIR_WEIGHT = 2,        // of the steps left against those taken
  TUNE_PREFERRED_BOOST = 1000, // turns that the queues of preferred successors gain by progress
  TUNE_FORCED_RUN = 64,        // nodes in a row with one successor that are not evaluated
  TUNE_SIBLINGS = 1 << 12,     // successors among which the preferred ones are chosen
  TUNE_FOCUS_RUN = 1 << 10,    // the same as TUNE_FORCED_RUN, for the focus lane
  TUNE_RESTART_UNIT = 100000,  // work, which Luby's sequence multiplies
  TUNE_SPRINT_WORK = 50000,    // of a short attempt between those
  TUNE_SPRINTS = 6,            // for each unit but the first that an attempt has used up
  TUNE_RETREAT_ODDS = 4,      // one in so many restarts goes back to an earlier initial task anyway
  TUNE_HASTY_ODDS = 4,        // one in so many takes the first end of each initial task
  TUNE_SOBER_ODDS = 3,        // one in so many makes no guess about reservations
  TUNE_DEMANDED_FIFTHS = 2,   // of the guesses demand a literal, where the others only keep it
  TUNE_SPACE_SLACK = 1 << 15, // nodes of garbage that are not worth compacting a space for

  // Improving plans
  TUNE_SHORTEN_BASE = 70000,       // the balance of work for any plan,
  TUNE_SHORTEN_FOR_STEP = 20,      // with this much for each decomposition, check and action,
  TUNE_SHORTEN_MOST_STEPS = 30000, // up to so many;
  TUNE_SHORTEN_FOR_SURPLUS = 200,  // this much more for each of them
  TUNE_SURPLUS_FACTOR = 12,        // beyond so many times the fewest that any plan seems to need,
  TUNE_MOST_SURPLUS = 3000,        // up to so many;
  TUNE_SHORTEN_SEARCH_PART = 4,    // and one in so many units that its lane took to find it
  TUNE_REWARD_FOR_ACTION = 4000,   // what saving the cost of an average action adds to the balance
  TUNE_REWARD_FOR_ALL = 2500000,   // and what saving the whole cost would add besides
  TUNE_BALANCE_MOST = 1000000,     // that gains leave in the balance,
  TUNE_BALANCE_DONE_PART = 4,      // with one in so many units of the work that is done
  TUNE_SHORTEN_MOST = 1 << 25,     // work in all, whatever it gains
  TUNE_SHORTEST_TURN = 20000,      // the balance below which no technique gets another turn
  TUNE_FAST_GAIN_PERCENT = 5,      // in the second half of the work, which is then reported
  TUNE_FIRST_EFFORT = 128,         // work of a search for a shortcut, for each step it may replace
  TUNE_EFFORT_GROWTH = 4,          // its factor from sweep to sweep
  TUNE_MOST_EFFORT = 1 << 24,      // and its limit
  TUNE_SHORTCUT_LEAST_STEPS = 16,  // that pay for such a search
  TUNE_SHORTCUT_MOST = 1 << 21,    // work that one takes at most
  TUNE_SHORTCUT_PAIRS = 1 << 19,   // bits in which it notes what is no longer novel
  TUNE_SHORTCUT_OVERHEAD = 50,     // work that it takes to set one up
  TUNE_SHORTCUT_TWINS = 8,         // later calls with the same tasks that it tries a node against
  TUNE_REPAIR_STEPS = 24,          // that pay for a search that repairs the plan
  TUNE_LAST_REPAIR_FACTOR = 8,     // more, where a failure would undo earlier changes
  TUNE_REPAIR_LEVELS = 3,          // calls around a failed step that are decomposed anew
  TUNE_FIRST_WEIGHT = 3,           // of the way left, in weighted A* on the whole problem
  TUNE_IMPROVE_TURNS = 3,          // in each round, of the lane that improves the incumbent

  // Heuristics
  TUNE_STEPS_PER_TARGET = 3, // what an unmet goal literal or landmark adds to the distance
  TUNE_FOCUS_FLIPS = 256,    // of facts since the last progress, up to which a focus is kept
  TUNE_MAX_GAINED = 48,      // facts not in the initial state, up to which novelty looks at pairs

  // Grounding
  TUNE_GROUNDING_WORK = 1 << 26,    // after which it gives way to lifted search
  TUNE_GROUNDING_NUMBERS = 1 << 22, // the same in size; each takes about 30 bytes in all
  TUNE_MAX_WAYS = 1 << 14,          // of one task or step, beyond which it stays lifted

  // Pruning
  TUNE_MAX_TARGETS = 4096,      // goal literals that look-ahead watches
  TUNE_MAX_LANDMARKS = 512,     // targets, up to which it looks for landmarks
  TUNE_LANDMARK_LOOKBACK = 8,   // operations before an achiever whose needs count as its own
  TUNE_REACH_WORDS = 1 << 22,   // of look-ahead's memory; further tasks may achieve everything
  TUNE_GATE_LOOKBACK = 128,     // operations before an effect whose tests may guard it
  TUNE_GATED_EFFECTS = 8,       // on one predicate and sign, up to which their guards are looked at
  TUNE_RESERVATION_CALLERS = 3, // that are told what a routine has bound for them
  TUNE_RESERVATION_USES = 32,   // literals of a routine that reservations look at
  TUNE_RESERVATION_WALK = 1024, // reserved literals that they compare these with
  TUNE_FORCED_DEPTH = 1 << 14,  // decompositions without a failure that suggest a forced plan
  TUNE_FORCED_STRIDE = 32,      // which is then checked only at every so many depths
};

#endif
