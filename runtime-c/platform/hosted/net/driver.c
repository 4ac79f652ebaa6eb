/* The calls and the driver of `std/net`. Work is found through three lists, never by looking at
 * every socket. `tools/world/net/` is its twin. */
#include "../../../world/feature.h"
#include "../interrupt.h"
#include "../poll.h"
#include "endpoint.h"
#include "stream.h"
#include "watch.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static struct rzw_net_state {
  rzw_socket_list turns;     /* may have an event; they give one each in turn */
  rzw_socket_list unflushed; /* were sent to since the last flush */
  rzw_socket_list timed;     /* are closing, or are listeners that ran out of descriptors */
  uint64_t timed_at;         /* when those were last seen to */
  int64_t offered;           /* the connection that this step's event brought, or 0 */
  const rz_channel_row *row;
  rzw_buffer event;
} rzw_net;

static void rzw_net_wake(rzw_socket *socket) {
  rzw_socket_list_add(&rzw_net.turns, socket, &socket->is_in_turns);
}

static bool rzw_net_is_closed(const rzw_socket *socket) {
  return socket->peer.stage != RZW_PEER_OPEN;
}

/* After any change to an open connection. */
static void rzw_net_review(rzw_socket *socket) {
  int error = socket->peer.descriptor < 0 ? 0 : rzw_watch(socket, rzw_stream_interest(socket));
  if (error != 0) {
    rzw_stream_fail(socket, error);
  }
  rzw_net_wake(socket);
}

/* Moves a closed socket on towards its end. It may free it. */
static void rzw_net_linger(rzw_socket *socket) {
  rzw_peer *peer = &socket->peer;
  if (!socket->is_connecting) {
    rzw_peer_serve(peer);
  }
  rzw_peer_check_patience(peer);
  if (peer->descriptor >= 0) {
    bool writes = socket->is_connecting || rzw_peer_unsent(peer) > 0;
    rzw_watch(socket, (short)((peer->may_reply ? RZW_READABLE : 0) | (writes ? RZW_WRITABLE : 0)));
    rzw_socket_list_add(&rzw_net.timed, socket, &socket->is_in_timed);
  } else if (socket->is_released) {
    rzw_socket_free(socket);
  } else {
    rzw_buffer_free(&peer->queue);
  }
}

/* It may free the socket. */
static void rzw_net_close(rzw_socket *socket) {
  if (!rzw_net_is_closed(socket)) {
    if (socket->is_listener) {
      rzw_stream_fail(socket, 0);
    }
    socket->peer.stage = socket->is_shut ? RZW_PEER_SHUT : RZW_PEER_FINISHED;
    socket->peer.progressed_at = rzw_monotonic_ms();
    rzw_stream_drop_input(socket);
    socket->owes_ended = true;
    socket->owes_connected = socket->owes_drained = socket->is_congested = false;
    socket->owed_error = 0;
    rzw_net_wake(socket);
  }
  rzw_net_linger(socket);
}

static void rzw_net_release(rzw_socket *socket) {
  if (socket != NULL) {
    socket->is_released = true;
    rzw_net_close(socket);
  }
}

static void rzw_net_on_ready(rzw_socket *socket) {
  if (rzw_net_is_closed(socket)) {
    socket->is_connecting = false;
    rzw_net_linger(socket);
    return;
  }
  if (socket->is_listener) {
    rzw_net_wake(socket);
    return;
  }
  if (socket->is_connecting) {
    rzw_stream_settle(socket);
    rzw_stream_write(socket);
  } else if (socket->is_blocked) {
    rzw_stream_write(socket);
  }
  /* Only once its events are used up, which bounds what is held ahead of the program. */
  if (!socket->is_in_turns) {
    rzw_stream_read(socket);
  }
  rzw_net_review(socket);
}

/* The calls */

/* NULL if the program has closed it. */
static rzw_socket *rzw_net_named(rz_value number) {
  rzw_socket *socket = rzw_socket_find(number.integer);
  return socket == NULL || rzw_net_is_closed(socket) ? NULL : socket;
}

static rz_value rzw_net_text(const char *text) {
  return rzw_text_value(text, strlen(text));
}

static bool rzw_net_is_order(rz_value order, const char *name) {
  return order.size == strlen(name) && memcmp(order.text, name, order.size) == 0;
}

rz_value rzw_call_net_listen(const rz_value *args) {
  static char answer[24];
  int error = rzw_watch_start();
  int descriptor =
      error != 0 ? -error : rzw_endpoint_listen(args[0].text, args[0].size, args[1].integer);
  if (descriptor < 0) {
    snprintf(answer, sizeof answer, "F%s", rzw_endpoint_error_code(-descriptor));
    return rzw_net_text(answer);
  }
  rzw_socket *socket = rzw_socket_new(descriptor);
  socket->is_listener = socket->is_read = true;
  rzw_watch(socket, RZW_READABLE);
  snprintf(answer, sizeof answer, "%lld", (long long)socket->number);
  return rzw_net_text(answer);
}

rz_value rzw_call_net_connect(const rz_value *args) {
  int error = rzw_watch_start();
  int descriptor =
      error != 0 ? -error : rzw_endpoint_connect(args[0].text, args[0].size, args[1].integer);
  rzw_socket *socket = rzw_socket_new(descriptor < 0 ? -1 : descriptor);
  socket->peer.port = (int)args[1].integer;
  socket->is_connecting = descriptor >= 0;
  socket->owed_error = descriptor < 0 ? -descriptor : 0;
  rzw_net_review(socket);
  return rzw_int_value(socket->number);
}

rz_value rzw_call_net_read(const rz_value *args) {
  rzw_socket *socket = rzw_socket_find(args[0].integer);
  if (socket == NULL) {
    return rzw_int_value(0);
  }
  socket->is_read = true;
  socket->line_limit = (uint64_t)args[1].integer < SIZE_MAX ? (size_t)args[1].integer : SIZE_MAX;
  if (rzw_net_is_closed(socket)) {
    socket->owes_ended = true;
    rzw_net_wake(socket);
  } else {
    rzw_net_review(socket);
  }
  return rzw_int_value(0);
}

rz_value rzw_call_net_send(const rz_value *args) {
  rzw_socket *socket = rzw_net_named(args[0]);
  if (socket != NULL) {
    rzw_stream_send(socket, args[1].text, args[1].size);
    rzw_socket_list_add(&rzw_net.unflushed, socket, &socket->is_in_unflushed);
  }
  return rzw_int_value(0);
}

rz_value rzw_call_net_is_congested(const rz_value *args) {
  const rzw_socket *socket = rzw_net_named(args[0]);
  return rzw_int_value(socket != NULL && socket->is_congested);
}

rz_value rzw_call_net_address(const rz_value *args) {
  const rzw_socket *socket = rzw_net_named(args[0]);
  int descriptor = socket == NULL ? -1 : socket->peer.descriptor;
  return rzw_net_text(rzw_endpoint_address(descriptor, args[1].integer != 0));
}

rz_value rzw_call_net_control(const rz_value *args) {
  rzw_socket *socket = rzw_net_named(args[0]);
  if (socket == NULL) {
    return rzw_int_value(0);
  }
  if (rzw_net_is_order(args[1], "close")) {
    rzw_net_close(socket);
  } else if (rzw_net_is_order(args[1], "finish")) {
    socket->is_finished = true;
    rzw_socket_list_add(&rzw_net.unflushed, socket, &socket->is_in_unflushed);
  } else {
    socket->is_paused = rzw_net_is_order(args[1], "pause");
    rzw_net_review(socket);
  }
  return rzw_int_value(0);
}

/* The driver */

static const char *rzw_net_open_address(rz_address address) {
  rzw_net.row = address.row;
  if (address.argument == rzw_net.offered) {
    rzw_net.offered = 0;
  }
  return NULL;
}

static void rzw_net_close_address(rz_address address) {
  rzw_net_release(rzw_socket_find(address.argument));
}

static void rzw_net_end_step(void) {
  rzw_net_release(rzw_socket_find(rzw_net.offered));
  rzw_net.offered = 0;
}

static void rzw_net_flush(void) {
  while (rzw_socket_list_size(&rzw_net.unflushed) > 0) {
    rzw_socket *socket = rzw_socket_list_take(&rzw_net.unflushed);
    if (socket != NULL && !rzw_net_is_closed(socket)) {
      socket->is_in_unflushed = false;
      rzw_stream_write(socket);
      rzw_net_review(socket);
    }
  }
}

static void rzw_net_check_timed(void) {
  for (size_t left = rzw_socket_list_size(&rzw_net.timed); left > 0; left--) {
    rzw_socket *socket = rzw_socket_list_take(&rzw_net.timed);
    if (socket == NULL) {
      continue;
    }
    socket->is_in_timed = false;
    if (rzw_net_is_closed(socket)) {
      rzw_net_linger(socket);
    } else {
      rzw_watch(socket, RZW_READABLE);
    }
  }
}

static int rzw_net_poll(void) {
  if (rzw_socket_list_size(&rzw_net.timed) > 0 &&
      rzw_monotonic_ms() - rzw_net.timed_at >= RZW_CLOSING_CHECK_MS) {
    rzw_net.timed_at = rzw_monotonic_ms();
    rzw_net_check_timed();
  }
  rzw_watch_poll(rzw_net_on_ready);
  return rzw_socket_list_size(&rzw_net.timed) > 0 ? RZW_CLOSING_CHECK_MS : -1;
}

static bool rzw_net_is_ready(void) {
  return rzw_socket_list_size(&rzw_net.turns) > 0;
}

static bool rzw_net_accept(rzw_socket *listener) {
  int port;
  int descriptor = rzw_endpoint_accept(listener->peer.descriptor, &port);
  if (descriptor < 0) {
    /* With no descriptor left it stays readable, so it rests and the client waits. */
    errno = -descriptor;
    if (!rzw_should_retry() && errno != ECONNABORTED) {
      rzw_watch(listener, 0);
      rzw_socket_list_add(&rzw_net.timed, listener, &listener->is_in_timed);
    }
    return false;
  }
  rzw_socket *socket = rzw_socket_new(descriptor);
  socket->is_accepted = true;
  socket->peer.port = port;
  rzw_net.offered = socket->number;
  char text[24];
  int size = snprintf(text, sizeof text, "A%lld", (long long)socket->number);
  rzw_buffer_append(&rzw_net.event, text, (size_t)size);
  return true;
}

static bool rzw_net_next(rzw_message *message) {
  while (rzw_net_is_ready()) {
    rzw_socket *socket = rzw_socket_list_take(&rzw_net.turns);
    if (socket == NULL) {
      continue;
    }
    socket->is_in_turns = false;
    rzw_net.event.size = 0;
    bool accepts = socket->is_listener && !rzw_net_is_closed(socket);
    if (!socket->is_released &&
        (accepts ? rzw_net_accept(socket) : rzw_stream_next(socket, &rzw_net.event))) {
      rzw_net_wake(socket);
      rz_address address = {rzw_net.row, socket->number};
      *message = (rzw_message){address, rzw_text_value(rzw_net.event.bytes, rzw_net.event.size)};
      return true;
    }
    /* A line that was too long ends the reading. */
    if (socket->input_is_over && !rzw_net_is_closed(socket) && socket->peer.descriptor >= 0) {
      rzw_watch(socket, rzw_stream_interest(socket));
    }
  }
  return false;
}

static void rzw_net_abandon(rzw_socket *socket) {
  rzw_peer_abandon(&socket->peer);
}

static void rzw_net_stop(void) {
  rzw_sockets_visit(rzw_net_release);
  uint64_t uninterrupted_at = rzw_monotonic_ms();
  while (rzw_sockets_count() > 0 &&
         rzw_monotonic_ms() - uninterrupted_at < RZW_INTERRUPTED_WAIT_MS) {
    rzw_interrupt_prolong();
    int longest = rzw_net_poll();
    rzw_poll_wait(rzw_sockets_count() > 0 ? longest : 0);
    if (rzw_interruption == 0) {
      uninterrupted_at = rzw_monotonic_ms();
    }
  }
  rzw_sockets_visit(rzw_net_abandon);
  rzw_sockets_stop();
  rzw_watch_stop();
  rzw_socket_list_free(&rzw_net.turns);
  rzw_socket_list_free(&rzw_net.unflushed);
  rzw_socket_list_free(&rzw_net.timed);
  rzw_buffer_free(&rzw_net.event);
  rzw_net = (struct rzw_net_state){0};
}

const rzw_driver rzw_net_driver = {
    .open = rzw_net_open_address,
    .close = rzw_net_close_address,
    .end_step = rzw_net_end_step,
    .flush = rzw_net_flush,
    .stop = rzw_net_stop,
    .poll = rzw_net_poll,
    .is_ready = rzw_net_is_ready,
    .next = rzw_net_next,
};
