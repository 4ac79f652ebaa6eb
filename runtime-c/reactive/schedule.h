/* The signals that are due in this step, handed out in list order. */
#ifndef RZ_SCHEDULE_H
#define RZ_SCHEDULE_H

#include "observer.h"
#include "signals.h"

RZ_INLINE void rz_schedule_empty_unsorted(void) {
  rz.schedule.unsorted_end = RZ_BUFFER_ITEMS(rz.schedule.unsorted, rz_signal *);
  rz.schedule.skipped = 0;
}

/* Makes room for every signal in the list: one that is made during a step is never due in it. */
RZ_INLINE void rz_schedule_begin_step(void) {
  size_t size = (rz.signals.length + 1) * sizeof(rz_signal *);
  if (RZ_UNLIKELY(size > rz.schedule.unsorted.capacity)) {
    rz_buffer_reserve(&rz.schedule.unsorted, size);
    rz_buffer_reserve(&rz.schedule.queue, size);
  }
  rz.schedule.balance = 0;
  rz_schedule_empty_unsorted();
}

void rz_schedule_stop(void);

/* The length of the unsorted array. */
RZ_INLINE size_t rz_schedule_marks(void) {
  return (size_t)(rz.schedule.unsorted_end - RZ_BUFFER_ITEMS(rz.schedule.unsorted, rz_signal *));
}

/* The first due signal, given that there is one after `from`. */
rz_signal *rz_schedule_search(rz_signal *from);
void rz_schedule_dequeue(void);

RZ_INLINE void rz_schedule_add(rz_signal *signal) {
  if (signal->due_slot == NULL) {
    rz_signal **slot = rz.schedule.unsorted_end++;
    signal->due_slot = slot;
    *slot = signal;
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

/* Takes the first due signal, given that none stands before `from`. Gives NULL if none is due. */
RZ_INLINE rz_signal *rz_schedule_take(rz_signal *from) {
  rz_signal *signal = from;
  if (RZ_UNLIKELY(signal->due_slot == NULL)) {
    if (rz.schedule.balance + rz_schedule_marks() == 0) {
      return NULL;
    }
    signal = rz_schedule_search(from);
  }
  rz_signal **slot = signal->due_slot;
  signal->due_slot = NULL;
  *slot = NULL;
  rz.schedule.balance--;
  if (RZ_UNLIKELY(slot == &rz.schedule.queued)) {
    rz_schedule_dequeue();
  }
  return signal;
}

#endif
