/* The counters of `--stats`. They cost nothing in a build that does not ask for them. */
#ifndef RZ_COUNTERS_H
#define RZ_COUNTERS_H

#include "../config.h"

#if RZ_COUNTING
#include <stdio.h>
#endif

typedef struct {
  int64_t steps;
  int64_t allocs;
  int64_t frees;
  int64_t reuses;
  int64_t incs;
  int64_t decs;
  int64_t peak_live;
  int64_t signals_created;
  int64_t signals_visited;
  int64_t peak_signals;
  int64_t array_allocs;
  int64_t array_copies;
  int64_t max_release;
} rz_counter_set;

extern rz_counter_set rz_counters;

#if RZ_COUNTING
#define RZ_COUNT(counter, amount) ((void)(rz_counters.counter += (amount)))
#define RZ_COUNT_PEAK(counter, value) rz_counters_raise(&rz_counters.counter, value)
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
void rz_counters_write(FILE *file);

/* The same, with the share of new values that took an old cell. */
void rz_counters_write_stats(FILE *file);
#endif

#endif
