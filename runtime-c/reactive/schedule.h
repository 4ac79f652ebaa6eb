/* The signals that are due in this step, handed out in list order. */
#ifndef RZ_SCHEDULE_H
#define RZ_SCHEDULE_H

#include "signals.h"

/* Makes room for every signal in the list: one that is made during a step is never due in it. */
void rz_schedule_begin_step(void);
void rz_schedule_stop(void);

void rz_schedule_wake_special(const rz_edge *edge, const rz_signal *source);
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
    } else {
      rz_schedule_wake_special(edge, source);
    }
  }
}

/* Takes the first due signal, given that none stands before `from`. Gives NULL if none is due. */
RZ_INLINE rz_signal *rz_schedule_take(rz_signal *from) {
  rz_signal *signal = from;
  if (RZ_UNLIKELY(signal->due_slot == NULL)) {
    signal = rz_schedule_search(from);
    if (signal == NULL) {
      return NULL;
    }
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
