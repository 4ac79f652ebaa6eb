#include "world_poll.h"

#include "world_base.h"

#include <poll.h>
#include <stdlib.h>

typedef struct {
  rzw_on_ready *on_ready;
  void *subject;
} rzw_poll_handler;

static struct rzw_poll_set {
  struct pollfd *descriptors;
  rzw_poll_handler *handlers;
  size_t count;
  size_t descriptor_capacity;
  size_t handler_capacity;
} rzw_polled;

void rzw_poll_add(int descriptor, short events, rzw_on_ready *on_ready, void *subject) {
  size_t index = rzw_polled.count;
  rzw_polled.descriptors = rzw_make_room(rzw_polled.descriptors, index,
                                         &rzw_polled.descriptor_capacity, sizeof(struct pollfd));
  rzw_polled.handlers = rzw_make_room(rzw_polled.handlers, index, &rzw_polled.handler_capacity,
                                      sizeof(rzw_poll_handler));
  rzw_polled.descriptors[index] = (struct pollfd){.fd = descriptor, .events = events};
  rzw_polled.handlers[index] = (rzw_poll_handler){on_ready, subject};
  rzw_polled.count++;
}

void rzw_poll_wait(int timeout_ms) {
  size_t count = rzw_polled.count;
  rzw_polled.count = 0;
  if (poll(rzw_polled.descriptors, (nfds_t)count, timeout_ms) <= 0) {
    return;
  }
  for (size_t index = 0; index < count; index++) {
    rzw_poll_handler handler = rzw_polled.handlers[index];
    if (rzw_polled.descriptors[index].revents != 0 && handler.on_ready != NULL) {
      handler.on_ready(handler.subject);
    }
  }
}

void rzw_poll_stop(void) {
  free(rzw_polled.descriptors);
  free(rzw_polled.handlers);
  rzw_polled = (struct rzw_poll_set){0};
}
