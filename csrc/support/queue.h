// A priority queue of integers. The least rank comes first, and among equals the oldest.
#ifndef SYSTOLE_SUPPORT_QUEUE_H
#define SYSTOLE_SUPPORT_QUEUE_H

#include <stdbool.h>

#include "support/vec.h"

typedef struct {
  double first, second;
} Rank;

typedef struct {
  Rank rank;
  int age;
  int item;
} QueueEntry;

// A zeroed queue is empty.
typedef struct {
  VEC(QueueEntry) entries;
  int made;
} Queue;

void queue_push(Arena *arena, Queue *queue, Rank rank, int item);

// The queue must not be empty.
QueueEntry queue_pop(Queue *queue);

#endif
