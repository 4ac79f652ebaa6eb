#include "schedule.h"

#include "../heap/buffer.h"
#include "observer.h"

/* How many idle signals may be passed for each signal that is spared the queue. */
enum { RZ_SKIPS_PER_SIGNAL = 4 };

/* So few marks are searched more cheaply than they are sorted. */
enum { RZ_FEW_MARKS = 8 };

static void rz_schedule_empty_unsorted(void) {
  rz.schedule.unsorted_end = RZ_BUFFER_ITEMS(rz.schedule.unsorted, rz_signal *);
  rz.schedule.skipped = 0;
}

void rz_schedule_begin_step(void) {
  size_t size = (rz.signals.length + 1) * sizeof(rz_signal *);
  if (size > rz.schedule.unsorted.capacity) {
    rz_buffer_reserve(&rz.schedule.unsorted, size);
    rz_buffer_reserve(&rz.schedule.queue, size);
  }
  rz.schedule.balance = 0;
  rz_schedule_empty_unsorted();
}

void rz_schedule_stop(void) {
  rz_buffer_free(&rz.schedule.unsorted);
  rz_buffer_free(&rz.schedule.queue);
}

void rz_schedule_wake_special(const rz_edge *edge, const rz_signal *source) {
  if (edge->kind == RZ_EDGE_OBSERVER) {
    rz_observer_wake(edge->waiter);
  } else if (RZ_IS_CELL(source->head.ref)) {
    rz_schedule_add(edge->waiter);
  }
}

static void rz_schedule_enqueue(rz_signal *signal) {
  rz_signal **queue = RZ_BUFFER_ITEMS(rz.schedule.queue, rz_signal *);
  size_t index = rz.schedule.queue_length++;
  for (; index > 0 && queue[(index - 1) / 2]->order > signal->order; index = (index - 1) / 2) {
    queue[index] = queue[(index - 1) / 2];
  }
  queue[index] = signal;
  signal->due_slot = &rz.schedule.queued;
}

void rz_schedule_dequeue(void) {
  rz_signal **queue = RZ_BUFFER_ITEMS(rz.schedule.queue, rz_signal *);
  size_t length = --rz.schedule.queue_length;
  rz_signal *last = queue[length];
  size_t index = 0;
  for (size_t child = 1; child < length; child = 2 * index + 1) {
    if (child + 1 < length && queue[child + 1]->order < queue[child]->order) {
      child++;
    }
    if (last->order < queue[child]->order) {
      break;
    }
    queue[index] = queue[child];
    index = child;
  }
  queue[index] = last;
}

static rz_signal *rz_schedule_first_unsorted(rz_signal **unsorted) {
  rz_signal *first = NULL;
  for (rz_signal **slot = unsorted; slot != rz.schedule.unsorted_end; slot++) {
    if (*slot != NULL && (first == NULL || (*slot)->order < first->order)) {
      first = *slot;
    }
  }
  return first;
}

/* Walks on while that is cheaper than sorting would be, so the walking in a step is bounded by a
 * constant times the signals that are due in it. */
rz_signal *rz_schedule_search(rz_signal *from) {
  rz_signal **unsorted = RZ_BUFFER_ITEMS(rz.schedule.unsorted, rz_signal *);
  size_t marks = (size_t)(rz.schedule.unsorted_end - unsorted);
  if (rz.schedule.balance + marks == 0) {
    return NULL;
  }
  if (marks <= RZ_FEW_MARKS && rz.schedule.queue_length == 0) {
    return rz_schedule_first_unsorted(unsorted);
  }
  size_t allowance = RZ_SKIPS_PER_SIGNAL * marks;
  for (size_t skipped = rz.schedule.skipped; skipped < allowance; skipped++) {
    from = from->next;
    if (from->due_slot != NULL) {
      rz.schedule.skipped = skipped + 1;
      return from;
    }
  }
  for (rz_signal **slot = unsorted; slot != rz.schedule.unsorted_end; slot++) {
    if (*slot != NULL) {
      rz_schedule_enqueue(*slot);
    }
  }
  rz.schedule.balance += marks;
  rz_schedule_empty_unsorted();
  return RZ_BUFFER_ITEMS(rz.schedule.queue, rz_signal *)[0];
}
