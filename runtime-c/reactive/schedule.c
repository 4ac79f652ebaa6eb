#include "schedule.h"

#include "../heap/buffer.h"

void rz_schedule_stop(void) {
  rz_buffer_free(&rz.schedule.queue);
}

RZ_NOINLINE void rz_schedule_enqueue(rz_signal *signal) {
  size_t index = RZ_BUFFER_LENGTH(rz.schedule.queue, rz_signal *);
  rz.schedule.queue.size += sizeof signal;
  if (rz.schedule.queue.size > rz.schedule.queue.capacity) {
    rz_buffer_reserve(&rz.schedule.queue, rz.schedule.queue.size);
  }
  rz_signal **queue = RZ_BUFFER_ITEMS(rz.schedule.queue, rz_signal *);
  for (; index > 0 && queue[(index - 1) / 2]->order > signal->order; index = (index - 1) / 2) {
    queue[index] = queue[(index - 1) / 2];
  }
  queue[index] = signal;
  signal->next_due = signal;
}

RZ_NOINLINE void rz_schedule_promote(void) {
  rz_signal **queue = RZ_BUFFER_ITEMS(rz.schedule.queue, rz_signal *);
  if (!rz_schedule_push(queue[0])) {
    return;
  }
  rz.schedule.queue.size -= sizeof *queue;
  size_t length = RZ_BUFFER_LENGTH(rz.schedule.queue, rz_signal *);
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
