#include "watch.h"

#include "../poll.h"

static void (*rzw_watch_handler)(rzw_socket *);

#if defined(__linux__) && !defined(RZW_NO_EPOLL)

#include <errno.h>
#include <sys/epoll.h>
#include <unistd.h>

enum { RZW_READY_AT_ONCE = 256 };

static int rzw_epoll = -1;

int rzw_watch_start(void) {
  if (rzw_epoll < 0) {
    rzw_epoll = epoll_create1(EPOLL_CLOEXEC);
  }
  return rzw_epoll < 0 ? errno : 0;
}

/* A socket that is watched for nothing is removed, or a hang-up would end every wait. */
int rzw_watch(rzw_socket *socket, short events) {
  if (events == socket->watched) {
    return 0;
  }
  int change = events == 0 ? EPOLL_CTL_DEL : socket->watched == 0 ? EPOLL_CTL_ADD : EPOLL_CTL_MOD;
  struct epoll_event event = {.data.u64 = (uint64_t)socket->number};
  event.events = (events & RZW_READABLE ? EPOLLIN : 0u) | (events & RZW_WRITABLE ? EPOLLOUT : 0u);
  socket->watched = events;
  return epoll_ctl(rzw_epoll, change, socket->peer.descriptor, &event) == 0 ? 0 : errno;
}

static void rzw_on_epoll_ready(void *subject) {
  (void)subject;
  struct epoll_event events[RZW_READY_AT_ONCE];
  int count = epoll_wait(rzw_epoll, events, RZW_READY_AT_ONCE, 0);
  for (int index = 0; index < count; index++) {
    rzw_socket *socket = rzw_socket_find((int64_t)events[index].data.u64);
    if (socket != NULL) {
      rzw_watch_handler(socket);
    }
  }
}

void rzw_watch_poll(void (*on_ready)(rzw_socket *)) {
  rzw_watch_handler = on_ready;
  if (rzw_epoll >= 0) {
    rzw_poll_add(rzw_epoll, RZW_READABLE, rzw_on_epoll_ready, NULL);
  }
}

void rzw_watch_stop(void) {
  if (rzw_epoll >= 0) {
    close(rzw_epoll);
  }
  rzw_epoll = -1;
}

#else

int rzw_watch_start(void) {
  return 0;
}

int rzw_watch(rzw_socket *socket, short events) {
  socket->watched = events;
  return 0;
}

static void rzw_on_socket_polled(void *socket) {
  rzw_watch_handler(socket);
}

static void rzw_poll_socket(rzw_socket *socket) {
  if (socket->peer.descriptor >= 0 && socket->watched != 0) {
    rzw_poll_add(socket->peer.descriptor, socket->watched, rzw_on_socket_polled, socket);
  }
}

void rzw_watch_poll(void (*on_ready)(rzw_socket *)) {
  rzw_watch_handler = on_ready;
  rzw_sockets_visit(rzw_poll_socket);
}

void rzw_watch_stop(void) {
}

#endif
