/* Waiting for descriptors. */
#include "../hosted/base.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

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

/* Like `poll`, but it also serves the devices that macOS's refuses. Safe in a signal handler. */
static int rzw_poll(struct pollfd *descriptors, size_t count, int timeout_ms) {
  int ready = poll(descriptors, (nfds_t)count, timeout_ms);
  for (size_t index = 0; ready > 0 && index < count; index++) {
    if ((descriptors[index].revents & POLLNVAL) != 0) {
      return rzw_select(descriptors, count, timeout_ms);
    }
  }
  return ready;
}

void rzw_wait(rzw_awaited *awaited, size_t count, int timeout_ms) {
  struct pollfd descriptors[count + 1];
  for (size_t index = 0; index < count; index++) {
    int reads = awaited[index].events & RZW_READABLE ? POLLIN : 0;
    int writes = awaited[index].events & RZW_WRITABLE ? POLLOUT : 0;
    descriptors[index] =
        (struct pollfd){.fd = awaited[index].descriptor, .events = (short)(reads | writes)};
  }
  if (rzw_poll(descriptors, count, timeout_ms) <= 0) {
    return;
  }
  for (size_t index = 0; index < count; index++) {
    awaited[index].is_ready = descriptors[index].revents != 0;
  }
}

void rzw_sleep(int milliseconds) {
  poll(NULL, 0, milliseconds);
}

int rzw_write_all(int descriptor, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t written = write(descriptor, bytes, size);
    if (written >= 0) {
      bytes += written;
      size -= (size_t)written;
    } else if (rzw_should_retry()) {
      rzw_poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    } else {
      return errno;
    }
  }
  return 0;
}
