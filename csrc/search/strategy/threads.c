#define _POSIX_C_SOURCE 200809L // NOLINT(bugprone-reserved-identifier): the standard's own name
#include "search/strategy/threads.h"

#include <pthread.h>
#include <time.h>

enum { NANOSECONDS = 1000000000, POLL_NANOSECONDS = 5000000 };

typedef struct {
  Lane *const *lanes;
  int count;
  pthread_mutex_t mutex; // guards the rest
  pthread_cond_t all_finished;
  int taken, finished;
} Round;

static void *work_through(void *context) {
  Round *round = context;
  pthread_mutex_lock(&round->mutex);
  while (round->taken < round->count) {
    Lane *lane = round->lanes[round->taken++];
    pthread_mutex_unlock(&round->mutex);
    lane_run(lane, INT64_MAX);
    pthread_mutex_lock(&round->mutex);
    if (++round->finished == round->count)
      pthread_cond_signal(&round->all_finished);
  }
  pthread_mutex_unlock(&round->mutex);
  return NULL;
}

// Tells whether the round is over.
static bool wait_a_moment(Round *round) {
  struct timespec deadline;
  timespec_get(&deadline, TIME_UTC);
  deadline.tv_nsec += POLL_NANOSECONDS;
  deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
  deadline.tv_nsec %= NANOSECONDS;
  pthread_mutex_lock(&round->mutex);
  if (round->finished < round->count)
    pthread_cond_timedwait(&round->all_finished, &round->mutex, &deadline);
  bool over = round->finished == round->count;
  pthread_mutex_unlock(&round->mutex);
  return over;
}

bool threads_take_turns(Lane *const *lanes, int count, int jobs, void (*poll)(Budget *budget)) {
  Round round = {.lanes = lanes,
                 .count = count,
                 .mutex = PTHREAD_MUTEX_INITIALIZER,
                 .all_finished = PTHREAD_COND_INITIALIZER};
  pthread_t threads[MAX_LANES];
  int started = 0;
  while (started < jobs && started < count &&
         pthread_create(&threads[started], NULL, work_through, &round) == 0)
    started++;
  while (started > 0 && !wait_a_moment(&round))
    poll(lanes[0]->budget);
  for (int i = 0; i < started; i++)
    pthread_join(threads[i], NULL);
  pthread_cond_destroy(&round.all_finished);
  pthread_mutex_destroy(&round.mutex);
  return started > 0;
}
