#include "support/queue.h"

static bool precedes(const QueueEntry *a, const QueueEntry *b) {
  if (a->rank.first != b->rank.first)
    return a->rank.first < b->rank.first;
  return a->rank.second != b->rank.second ? a->rank.second < b->rank.second : a->age < b->age;
}

void queue_push(Arena *arena, Queue *queue, Rank rank, int item) {
  QueueEntry entry = {rank, queue->made++, item};
  PUSH(arena, queue->entries, entry);
  QueueEntry *heap = queue->entries.items;
  int i = queue->entries.count - 1;
  for (; i > 0 && precedes(&entry, &heap[(i - 1) / 2]); i = (i - 1) / 2)
    heap[i] = heap[(i - 1) / 2];
  heap[i] = entry;
}

QueueEntry queue_pop(Queue *queue) {
  QueueEntry *heap = queue->entries.items;
  QueueEntry least = heap[0];
  int count = --queue->entries.count;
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
