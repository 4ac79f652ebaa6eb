#include "schedule.h"

#include "../heap/buffer.h"

/* How many idle signals may be passed for each signal that is spared the queue. */
enum { RZ_SKIPS_PER_SIGNAL = 4 };

/* So few marks are searched more cheaply than they are sorted. */
enum { RZ_FEW_MARKS = 8 };

void rz_schedule_stop(void) {
  rz_buffer_free(&rz.schedule.unsorted);
  rz_buffer_free(&rz.schedule.queue);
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

/* The first of the `due` signals, of which there is at least one, in the slots from this one on. */
static rz_signal *rz_schedule_first_unsorted(rz_signal **slot, size_t due) {
  while (*slot == NULL) {
    slot++;
  }
  rz_signal *first = *slot;
  while (due > 1) {
    rz_signal *signal = *++slot;
    if (signal != NULL) {
      first = signal->order < first->order ? signal : first;
      due--;
    }
  }
  return first;
}

/* Walks on while that is cheaper than sorting would be, so the walking in a step is bounded by a
 * constant times the signals that are due in it. */
rz_signal *rz_schedule_search(rz_signal *from) {
  rz_signal **unsorted = RZ_BUFFER_ITEMS(rz.schedule.unsorted, rz_signal *);
  size_t marks = rz_schedule_marks();
  if (marks <= RZ_FEW_MARKS && rz.schedule.queue_length == 0) {
    return rz_schedule_first_unsorted(unsorted, rz.schedule.balance + marks);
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
