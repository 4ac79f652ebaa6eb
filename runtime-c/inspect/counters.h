/* The counters of `--stats`. They cost nothing in a build that does not ask for them. */
#ifndef RZ_COUNTERS_H
#define RZ_COUNTERS_H

#include "../state.h"

#if RZ_COUNTING
#define RZ_COUNT(counter, amount) ((void)(rz.counters.counter += (amount)))
#define RZ_COUNT_PEAK(counter, value) rz_counters_raise(&rz.counters.counter, value)
#else
#define RZ_COUNT(counter, amount) ((void)0)
#define RZ_COUNT_PEAK(counter, value) ((void)sizeof(value))
#endif

RZ_INLINE void rz_counters_raise(int64_t *peak, int64_t value) {
  if (value > *peak) {
    *peak = value;
  }
}

#if RZ_COUNTING
/* As one JSON object. */
void rz_counters_write(rz_file *file);

/* The same, with the share of new values that took an old cell. */
void rz_counters_write_stats(rz_file *file);
#endif

#endif
