#include "search/strategy/few_switches.h"

#include "search/expand/stacks.h"
#include "support/queue.h"

// A node with a choice, or an expansion on the way to one.
typedef struct {
  Expansion expansion;
  Word mover;   // the stack that took the last step
  Word movable; // the stacks that could have
} Visit;

typedef struct {
  Queue open; // by the switches paid for, and then the latest first
  VEC(Visit) visits;
  VEC(Expansion) stack;
} FewSwitches;

// Stacks that share a bit are taken for one, which only makes some switches dearer or cheaper.
static Word running_bit(const Engine *engine, const Node *node) {
  const StackSet *set = engine_stacks(engine, node);
  StackName name = set ? engine_stack(engine, set, set->running)->name : (StackName){0, 0};
  return bitset_mask(name.depth % WORD_BITS * 23 + name.branch);
}

// Adds a visit for each choice that the expansion leads to. If that takes long, what is left of it
// becomes visits too.
static void run_to_choices(Engine *engine, FewSwitches *search, Expansion first, Word mover) {
  PUSH(engine->arena, search->stack, first);
  for (int made = 0; search->stack.count > 0 && engine->solution == NONE && made < TUNE_BATCH_SIZE;
       made++) {
    int node = successors_next(engine, &LAST(search->stack));
    search->stack.count -= LAST(search->stack).phase == PHASE_DONE;
    if (node != NONE && stacks_offer_choice(engine, engine_node(engine, node)))
      PUSH(engine->arena, search->visits, (Visit){{.node = node}, mover, 0});
    else if (node != NONE)
      PUSH(engine->arena, search->stack, (Expansion){.node = node});
  }
  while (search->stack.count > 0) {
    search->stack.count--;
    PUSH(engine->arena, search->visits,
         (Visit){search->stack.items[search->stack.count], mover, 0});
  }
}

// Returns the stacks that can move.
static Word try_each_stack(Engine *engine, FewSwitches *search, Expansion choice) {
  Word movable = 0;
  for (int node; engine->solution == NONE && (node = successors_next(engine, &choice)) != NONE;) {
    Word bit = running_bit(engine, engine_node(engine, node));
    Extent extent = engine_extent(engine);
    int known = search->visits.count;
    run_to_choices(engine, search, (Expansion){.node = node}, bit);
    if (search->visits.count > known)
      movable |= bit;
    else if (engine->solution == NONE)
      engine_rewind(engine, extent, node);
  }
  return movable;
}

static void expand(Engine *engine, FewSwitches *search, QueueEntry entry) {
  Visit visit = search->visits.items[entry.item];
  int first = search->visits.count;
  bool has_choice = stacks_offer_choice(engine, engine_node(engine, visit.expansion.node));
  Word movable = visit.movable;
  if (has_choice)
    movable = try_each_stack(engine, search, visit.expansion);
  else
    run_to_choices(engine, search, visit.expansion, visit.mover);
  Word dear = has_choice && (movable & visit.mover) ? visit.movable & ~visit.mover : 0;
  for (int i = search->visits.count - 1; i >= first; i--) {
    Visit *next = &search->visits.items[i];
    const Node *node = engine_node(engine, next->expansion.node);
    // Decompositions without end among other stacks must not hold those up.
    bool wanders = !stacks_offer_choice(engine, node) && node->stacks != NONE &&
                   !engine_stacks(engine, node)->alone;
    next->movable = movable;
    double switches = entry.rank.first + ((next->mover & dear) || wanders);
    queue_push(engine->arena, &search->open, (Rank){switches, -search->open.made}, i);
    meter_charge(&engine->meter, 8);
  }
}

void *few_switches_start(Engine *engine, int root) {
  FewSwitches *search = NEW(engine->arena, FewSwitches, 1);
  PUSH(engine->arena, search->visits, (Visit){.expansion = {.node = root}});
  queue_push(engine->arena, &search->open, (Rank){0, 0}, 0);
  return search;
}

Progress few_switches_advance(Engine *engine, void *data, int64_t until) {
  FewSwitches *search = data;
  while (search->open.entries.count > 0 && engine->solution == NONE) {
    if (engine->meter.work >= until)
      return PROGRESS_PAUSED;
    expand(engine, search, queue_pop(&search->open));
  }
  return engine->solution == NONE ? PROGRESS_EXHAUSTED : PROGRESS_SOLVED;
}
