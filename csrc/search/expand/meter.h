// Counts work in units that do not depend on the clock, so that a run can be repeated exactly.
#ifndef SYSTOLE_SEARCH_EXPAND_METER_H
#define SYSTOLE_SEARCH_EXPAND_METER_H

#include <stdint.h>

#include "search/tuning.h"

typedef struct Meter Meter;
struct Meter {
  int64_t work; // a unit is about one look at a fact
  int64_t next_poll;
  void (*poll)(Meter *self); // may leave by longjmp
};

static inline void meter_charge(Meter *meter, int work) {
  meter->work += work;
  if (meter->work >= meter->next_poll) {
    meter->next_poll = meter->work + TUNE_WORK_BETWEEN_POLLS;
    meter->poll(meter);
  }
}

#endif
