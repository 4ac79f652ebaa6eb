/* The open timers, in a binary heap ordered by due time and then by order of creation. */
#ifndef RZ_WORLD_TIMERS_H
#define RZ_WORLD_TIMERS_H

#include "world.h"

/* Times and periods are at most INT64_MAX, so their sum cannot overflow. */
typedef struct {
  int64_t channel;
  rz_owner owner;
  uint64_t period;
  uint64_t opened_at;
  uint64_t due;
  size_t position; /* in the heap, so that closing needs no search */
} rzw_timer;

typedef struct {
  rzw_timer *first; /* as in `items`, or NULL if no timer is open */
  rzw_timer **items;
  size_t count;
  size_t capacity;
} rzw_timer_heap;

extern rzw_timer_heap rzw_timers;

static inline const rzw_timer *rzw_timers_first(void) {
  return rzw_timers.first;
}

void rzw_timers_add(rzw_timer *timer);
void rzw_timers_remove(rzw_timer *timer);

/* Moves a timer to its place, after its due time has changed. */
void rzw_timers_settle(rzw_timer *timer);
void rzw_timers_stop(void);

#endif
