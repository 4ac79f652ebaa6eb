#include "timers.h"

#include "buffer.h"

rzw_timer_heap rzw_timers;

static bool rzw_fires_before(const rzw_timer *a, const rzw_timer *b) {
  return a->due == b->due ? a->channel < b->channel : a->due < b->due;
}

static void rzw_timers_swap(rzw_timer *a, rzw_timer *b) {
  size_t position = a->position;
  a->position = b->position;
  b->position = position;
  rzw_timers.items[a->position] = a;
  rzw_timers.items[b->position] = b;
}

void rzw_timers_settle(rzw_timer *timer) {
  rzw_timer **heap = rzw_timers.items;
  while (timer->position > 0 && rzw_fires_before(timer, heap[(timer->position - 1) / 2])) {
    rzw_timers_swap(timer, heap[(timer->position - 1) / 2]);
  }
  for (;;) {
    size_t child = 2 * timer->position + 1;
    if (child + 1 < rzw_timers.count && rzw_fires_before(heap[child + 1], heap[child])) {
      child++;
    }
    if (child >= rzw_timers.count || !rzw_fires_before(heap[child], timer)) {
      rzw_timers.first = heap[0];
      return;
    }
    rzw_timers_swap(timer, heap[child]);
  }
}

void rzw_timers_add(rzw_timer *timer) {
  rzw_timers.items =
      rzw_make_room(rzw_timers.items, rzw_timers.count, &rzw_timers.capacity, sizeof(rzw_timer *));
  timer->position = rzw_timers.count++;
  rzw_timers.items[timer->position] = timer;
  rzw_timers_settle(timer);
}

void rzw_timers_remove(rzw_timer *timer) {
  rzw_timer *last = rzw_timers.items[--rzw_timers.count];
  if (last == timer) {
    rzw_timers.first = rzw_timers.count == 0 ? NULL : rzw_timers.items[0];
    return;
  }
  rzw_timers_swap(timer, last);
  rzw_timers_settle(last);
}

void rzw_timers_stop(void) {
  rzw_free(rzw_timers.items);
  rzw_timers = (rzw_timer_heap){0};
}
