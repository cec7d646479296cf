// Tests preconditions as early as possible, and removes what cannot be part of a plan.
// After Magnaguagno, Meneguzzi and de Silva (arXiv 2207.00345). Moving a literal is split in two
// steps that are each sound alone: copy it up, then trim the copies that an earlier one implies.
#include "analysis/reach.h"
#include "fold.h"
#include "hoist.h"
#include "ir/edit.h"
#include "ir/pass.h"
#include "substitute.h"
#include "trim.h"

enum { ROUNDS, TRIM };

// A round carries literals through the whole hierarchy, so real models settle in two or three.
// The bound keeps the time linear on one built to give way a step at a time.
enum { MAX_ROUNDS = 16 };

static void give_up_network(Pullup *pullup) {
  Method *network = &pullup->model->network;
  *network = (Method){.name = network->name, .task = NONE};
  pullup_falsify(pullup, &network->precondition);
}

// Removes loose and dead branches, and returns whether there were any.
static bool prune(Pullup *pullup) {
  Model *model = pullup->model;
  Reach reach = reach_find(pullup->scratch, model);
  if (!reach.network)
    give_up_network(pullup);
  int actions = model->actions.count - bitset_count(reach.actions, model->actions.count);
  int tasks = model->tasks.count - bitset_count(reach.tasks, model->tasks.count);
  int methods = model->methods.count - bitset_count(reach.methods, model->methods.count);
  edit_keep(pullup->scratch, model, reach.actions, reach.tasks, reach.methods);
  pullup->counters[DROPPED_ACTIONS] += actions;
  pullup->counters[DROPPED_TASKS] += tasks;
  pullup->counters[DROPPED_METHODS] += methods;
  return actions + tasks + methods > 0;
}

// Each of these steps can give the others more to do. Returns whether the model shrank.
static bool simplify(Pullup *pullup) {
  int round = 0;
  for (; round < MAX_ROUNDS; round++) {
    bool shrunk = pullup_fold(pullup);
    shrunk |= pullup_substitute(pullup);
    shrunk |= prune(pullup);
    if (!shrunk)
      break;
  }
  return round > 0;
}

static void analyse(Pullup *pullup) {
  pullup->effects = effects_find(pullup->scratch, pullup->sorts);
  pullup->needs = needs_find(pullup->scratch, &pullup->effects);
  pullup->interleaved = hierarchy_interleaved(pullup->scratch, pullup->model);
}

static void run_pullup(PassRun *run) {
  Pullup pullup = {.model = run->model, .scratch = run->scratch, .counters = run->counters};
  pullup.sorts = sorts_new(run->scratch, run->model);
  pullup.initial = initial_new(pullup.sorts);
  pullup.relied = run->relied = bitset_new(run->scratch, run->model->predicates.count);
  int rounds = run->options[ROUNDS];
  if (rounds == 0 || rounds > MAX_ROUNDS)
    rounds = MAX_ROUNDS;

  simplify(&pullup);
  analyse(&pullup);
  for (int round = 0; round < rounds && pullup_hoist(&pullup); round++)
    if (simplify(&pullup))
      analyse(&pullup);
  if (run->options[TRIM]) {
    pullup_trim(&pullup);
    pullup_fold(&pullup);
  }
}

const Pass pullup_pass = {
    .name = "pullup",
    .description = "test preconditions as early as possible, and remove dead branches",
    .options =
        {
            [ROUNDS] = {"rounds", "how often to pull literals up; 0 is until none moves",
                        OPTION_INTEGER, .initial = 0},
            [TRIM] = {"trim", "remove the checks that earlier ones guarantee", OPTION_BOOLEAN,
                      .initial = 1},
        },
    .counters =
        {
            [PULLED] = "pulled",
            [TRIMMED] = "trimmed",
            [DECIDED] = "decided",
            [SUBSTITUTED] = "substituted",
            [DROPPED_ACTIONS] = "dropped_actions",
            [DROPPED_TASKS] = "dropped_tasks",
            [DROPPED_METHODS] = "dropped_methods",
        },
    .run = run_pullup,
};
