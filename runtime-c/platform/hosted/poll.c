#include "poll.h"

#include "base.h"

#include <stdlib.h>
#include <string.h>
#include <sys/select.h>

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

/* One `fd_set` ends at `FD_SETSIZE`, so each set here is a row of them, as long as it takes. */
static int rzw_select(struct pollfd *descriptors, size_t count, int timeout_ms) {
  int highest = 0;
  for (size_t index = 0; index < count; index++) {
    highest = descriptors[index].fd > highest ? descriptors[index].fd : highest;
  }
  fd_set readable[highest / FD_SETSIZE + 1];
  fd_set writable[highest / FD_SETSIZE + 1];
  memset(readable, 0, sizeof readable);
  memset(writable, 0, sizeof writable);
  for (struct pollfd *each = descriptors; each < descriptors + count; each++) {
    if (each->fd >= 0 && (each->events & POLLIN) != 0) {
      FD_SET(each->fd % FD_SETSIZE, &readable[each->fd / FD_SETSIZE]);
    }
    if (each->fd >= 0 && (each->events & POLLOUT) != 0) {
      FD_SET(each->fd % FD_SETSIZE, &writable[each->fd / FD_SETSIZE]);
    }
  }
  struct timeval timeout = {.tv_sec = timeout_ms / 1000, .tv_usec = timeout_ms % 1000 * 1000};
  int ready = select(highest + 1, readable, writable, NULL, timeout_ms < 0 ? NULL : &timeout);
  for (struct pollfd *each = descriptors; ready > 0 && each < descriptors + count; each++) {
    each->revents = 0;
    if (each->fd >= 0 && FD_ISSET(each->fd % FD_SETSIZE, &readable[each->fd / FD_SETSIZE])) {
      each->revents |= POLLIN;
    }
    if (each->fd >= 0 && FD_ISSET(each->fd % FD_SETSIZE, &writable[each->fd / FD_SETSIZE])) {
      each->revents |= POLLOUT;
    }
  }
  return ready;
}

int rzw_poll(struct pollfd *descriptors, size_t count, int timeout_ms) {
  int ready = poll(descriptors, (nfds_t)count, timeout_ms);
  for (size_t index = 0; ready > 0 && index < count; index++) {
    if ((descriptors[index].revents & POLLNVAL) != 0) {
      return rzw_select(descriptors, count, timeout_ms);
    }
  }
  return ready;
}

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
  if (rzw_poll(rzw_polled.descriptors, count, timeout_ms) <= 0) {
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
