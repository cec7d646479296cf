#include "search/strategy/best_first.h"

#include <math.h>

typedef struct {
  Rank rank;
  int age;
  int item; // a fresh node, or the complement of an index in `parked`
} Entry;

typedef struct {
  RankFunction *rank;
  void *rank_data;
  VEC(Entry) heap;
  VEC(Expansion) parked, stack;
  int entries_made;
} BestFirst;

static bool precedes(const Entry *a, const Entry *b) {
  if (a->rank.first != b->rank.first)
    return a->rank.first < b->rank.first;
  return a->rank.second != b->rank.second ? a->rank.second < b->rank.second : a->age < b->age;
}

static void heap_push(Engine *engine, BestFirst *search, Rank rank, int item) {
  Entry entry = {rank, search->entries_made++, item};
  PUSH(engine->arena, search->heap, entry);
  Entry *heap = search->heap.items;
  int i = search->heap.count - 1;
  for (; i > 0 && precedes(&entry, &heap[(i - 1) / 2]); i = (i - 1) / 2)
    heap[i] = heap[(i - 1) / 2];
  heap[i] = entry;
  meter_charge(&engine->meter, 8);
}

static Entry heap_pop(BestFirst *search) {
  Entry *heap = search->heap.items;
  Entry least = heap[0];
  int count = --search->heap.count;
  int i = 0;
  for (int child; (child = 2 * i + 1) < count; i = child) {
    child += child + 1 < count && precedes(&heap[child + 1], &heap[child]);
    if (!precedes(&heap[child], &heap[count]))
      break;
    heap[i] = heap[child];
  }
  heap[i] = heap[count];
  return least;
}

void *best_first_start(Engine *engine, int root, RankFunction *rank, void *rank_data) {
  BestFirst *search = NEW(engine->arena, BestFirst, 1);
  *search = (BestFirst){.rank = rank, .rank_data = rank_data};
  heap_push(engine, search, (Rank){INFINITY, 0}, root);
  return search;
}

// After a batch of successors, the rest of an expansion waits its turn again.
static void expand(Engine *engine, BestFirst *search, Entry entry) {
  int64_t until = engine->meter.work + TUNE_BATCH_WORK;
  Expansion first =
      entry.item < 0 ? search->parked.items[~entry.item] : (Expansion){.node = entry.item};
  PUSH(engine->arena, search->stack, first);
  for (int made = 0; search->stack.count > 0 && engine->solution == NONE &&
                     made < TUNE_BATCH_SIZE && engine->meter.work < until;) {
    int successor = successors_next(engine, &LAST(search->stack));
    search->stack.count -= LAST(search->stack).phase == PHASE_DONE;
    if (successor == NONE)
      continue;
    made++;
    const Node *node = engine_node(engine, successor);
    if (node->op->kind == OP_CALL)
      heap_push(engine, search,
                search->rank(engine, search->rank_data, node,
                             &(Parent){engine_node(engine, first.node), entry.rank}),
                successor);
    else
      PUSH(engine->arena, search->stack, (Expansion){.node = successor});
  }
  for (; search->stack.count > 0; search->stack.count--) {
    heap_push(engine, search, entry.rank, ~search->parked.count);
    PUSH(engine->arena, search->parked, LAST(search->stack));
  }
}

Progress best_first_advance(Engine *engine, void *data, int64_t until) {
  BestFirst *search = data;
  while (search->heap.count > 0 && engine->solution == NONE) {
    if (engine->meter.work >= until)
      return PROGRESS_PAUSED;
    expand(engine, search, heap_pop(search));
  }
  return engine->solution == NONE ? PROGRESS_EXHAUSTED : PROGRESS_SOLVED;
}
