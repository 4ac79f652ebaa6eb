/* The signals that are due in this step, handed out in list order. */
#ifndef RZ_SCHEDULE_H
#define RZ_SCHEDULE_H

#include "observer.h"
#include "signals.h"

void rz_schedule_stop(void);

/* For a due signal that stands after the top of the stack. */
void rz_schedule_enqueue(rz_signal *signal);

/* Moves the queue's first signal onto the stack, if it stands before the top. */
void rz_schedule_promote(void);

RZ_INLINE bool rz_schedule_is_empty(void) {
  return rz.schedule.first == &rz.signals.end;
}

/* The end of the list has the label 0, and subtraction wraps, so all signals precede it. */
RZ_INLINE bool rz_schedule_push(rz_signal *signal) {
  if (RZ_UNLIKELY(signal->order > rz.schedule.first->order - 1)) {
    return false;
  }
  signal->next_due = rz.schedule.first;
  rz.schedule.first = signal;
  return true;
}

RZ_INLINE void rz_schedule_add(rz_signal *signal) {
  if (signal->next_due == NULL && !rz_schedule_push(signal)) {
    rz_schedule_enqueue(signal);
  }
}

/* Tells those who wait that a channel has an event, or that `source` has their new head. */
RZ_INLINE void rz_schedule_wake(const rz_edge *edges, const rz_signal *source) {
  for (const rz_edge *edge = edges; edge != NULL; edge = edge->next) {
    if (RZ_LIKELY(edge->kind == RZ_EDGE_TICK)) {
      rz_schedule_add(edge->waiter);
    } else if (edge->kind == RZ_EDGE_OBSERVER) {
      rz_observer_wake(edge->waiter);
    } else if (RZ_IS_CELL(source->head.ref)) {
      rz_schedule_add(edge->waiter);
    }
  }
}

/* Takes the first due signal, of which there must be one. */
RZ_INLINE rz_signal *rz_schedule_take(void) {
  rz_signal *signal = rz.schedule.first;
  rz.schedule.first = signal->next_due;
  signal->next_due = NULL;
  if (RZ_UNLIKELY(rz.schedule.queue.size != 0)) {
    rz_schedule_promote();
  }
  return signal;
}

#endif
