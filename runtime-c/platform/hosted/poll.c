#include "poll.h"

#include "base.h"

static struct rzw_poll_set {
  rzw_awaited *items;
  size_t count;
  size_t capacity;
} rzw_polled;

void rzw_poll_add(int descriptor, short events, rzw_on_ready *on_ready, void *subject) {
  rzw_polled.items =
      rzw_make_room(rzw_polled.items, rzw_polled.count, &rzw_polled.capacity, sizeof(rzw_awaited));
  rzw_polled.items[rzw_polled.count++] =
      (rzw_awaited){descriptor, events, false, on_ready, subject};
}

void rzw_poll_wait(int timeout_ms) {
  size_t count = rzw_polled.count;
  rzw_polled.count = 0;
  rzw_wait(rzw_polled.items, count, timeout_ms);
  for (size_t index = 0; index < count; index++) {
    rzw_awaited awaited = rzw_polled.items[index];
    if (awaited.is_ready && awaited.on_ready != NULL) {
      awaited.on_ready(awaited.subject);
    }
  }
}

void rzw_poll_stop(void) {
  rzw_free(rzw_polled.items);
  rzw_polled = (struct rzw_poll_set){0};
}
