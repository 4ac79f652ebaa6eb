/* The open timers, in a binary heap ordered by due time and then by order of creation. */
#ifndef RZ_WORLD_TIMERS_H
#define RZ_WORLD_TIMERS_H

#include <stddef.h>
#include <stdint.h>

/* Times and periods are at most INT64_MAX, so their sum cannot overflow. */
typedef struct {
  int64_t channel;
  void *owner;
  uint64_t period;
  uint64_t opened_at;
  uint64_t due;
  size_t position; /* in the heap, so that closing needs no search */
} rzw_timer;

/* NULL if no timer is open. */
const rzw_timer *rzw_timers_first(void);
void rzw_timers_add(rzw_timer *timer);
void rzw_timers_remove(rzw_timer *timer);

/* Makes the first timer due one period later. */
void rzw_timers_postpone_first(void);
void rzw_timers_stop(void);
void rzw_timers_forget(void);

#endif
