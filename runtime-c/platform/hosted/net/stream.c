#include "stream.h"

#include "../sockets/system.h"
#include "endpoint.h"
#include "watch.h"

#include <errno.h>
#include <string.h>

enum { RZW_STREAM_READ_BYTES = 64 * 1024, RZW_CONGESTED_BYTES = 64 * 1024 };

void rzw_stream_fail(rzw_socket *socket, int error) {
  rzw_watch(socket, 0);
  if (socket->peer.descriptor >= 0) {
    rzw_hang_up(socket->peer.descriptor);
  }
  socket->peer.descriptor = -1;
  socket->peer.sent = 0;
  rzw_buffer_free(&socket->peer.queue);
  socket->is_connecting = socket->is_congested = false;
  socket->owed_error = error;
}

void rzw_stream_send(rzw_socket *socket, const char *bytes, size_t size) {
  if (socket->peer.descriptor < 0 || socket->is_finished) {
    return;
  }
  if (rzw_peer_unsent(&socket->peer) > RZW_MAX_UNSENT_BYTES) {
    rzw_stream_fail(socket, ENOBUFS);
    return;
  }
  rzw_buffer_append(&socket->peer.queue, bytes, size);
  socket->is_congested |= rzw_peer_unsent(&socket->peer) >= RZW_CONGESTED_BYTES;
}

void rzw_stream_write(rzw_socket *socket) {
  rzw_peer *peer = &socket->peer;
  if (peer->descriptor < 0 || socket->is_connecting) {
    return;
  }
  size_t unsent = rzw_peer_unsent(peer);
  ptrdiff_t count =
      unsent == 0 ? 0 : rzw_tcp_send(peer->descriptor, peer->queue.bytes + peer->sent, unsent);
  if (count < 0 && !rzw_should_retry()) {
    rzw_stream_fail(socket, errno);
    return;
  }
  peer->sent += count < 0 ? 0 : (size_t)count;
  if (peer->sent >= rzw_peer_unsent(peer)) {
    rzw_buffer_drop_front(&peer->queue, peer->sent);
    peer->sent = 0;
  }
  socket->is_blocked = rzw_peer_unsent(peer) > 0;
  if (socket->is_blocked) {
    return;
  }
  rzw_buffer_free(&peer->queue);
  socket->owes_drained |= socket->is_congested;
  socket->is_congested = false;
  if (socket->is_finished && !socket->is_shut) {
    socket->is_shut = true;
    shutdown(peer->descriptor, SHUT_WR);
  }
}

/* Only the accepting side stops reading when it is congested, so that two ends never both wait. */
static bool rzw_stream_takes_input(const rzw_socket *socket) {
  return socket->is_read && !socket->is_paused && !socket->input_is_over &&
         !(socket->is_accepted && socket->is_congested);
}

short rzw_stream_interest(const rzw_socket *socket) {
  if (socket->is_connecting) {
    return RZW_WRITABLE;
  }
  bool reads = socket->peer.may_reply && rzw_stream_takes_input(socket);
  return (short)((reads ? RZW_READABLE : 0) | (socket->is_blocked ? RZW_WRITABLE : 0));
}

void rzw_stream_read(rzw_socket *socket) {
  static char bytes[RZW_STREAM_READ_BYTES];
  if (socket->peer.descriptor < 0 || (rzw_stream_interest(socket) & RZW_READABLE) == 0) {
    return;
  }
  ptrdiff_t count = rzw_receive(socket->peer.descriptor, bytes, sizeof bytes);
  if (count > 0) {
    rzw_buffer_drop_front(&socket->input, socket->taken);
    socket->taken = 0;
    rzw_buffer_append(&socket->input, bytes, (size_t)count);
  } else if (count == 0) {
    socket->peer.may_reply = false;
  } else if (!rzw_should_retry()) {
    rzw_stream_fail(socket, errno);
  }
}

void rzw_stream_settle(rzw_socket *socket) {
  int error = rzw_tcp_outcome(socket->peer.descriptor);
  socket->is_connecting = false;
  socket->owes_connected = error == 0;
  if (error != 0) {
    rzw_stream_fail(socket, error);
  }
}

void rzw_stream_drop_input(rzw_socket *socket) {
  socket->input_is_over = true;
  rzw_buffer_free(&socket->input);
  socket->taken = socket->searched = 0;
}

static bool rzw_stream_tell(rzw_buffer *event, const char *tag, const char *bytes, size_t size) {
  rzw_buffer_append(event, tag, 1);
  rzw_buffer_append(event, bytes, size);
  return true;
}

static bool rzw_stream_tell_error(rzw_socket *socket, rzw_buffer *event, int error) {
  rzw_stream_drop_input(socket);
  const char *code = rzw_endpoint_error_code(error);
  return rzw_stream_tell(event, "F", code, strlen(code));
}

/* Gives `size` bytes of the input, and passes over `used`. An idle connection holds no buffer. */
static bool rzw_stream_give(rzw_socket *socket, rzw_buffer *event, size_t size, size_t used) {
  rzw_stream_tell(event, "R", socket->input.bytes + socket->taken, size);
  socket->taken += used;
  socket->searched = 0;
  if (socket->taken == socket->input.size) {
    rzw_buffer_free(&socket->input);
    socket->taken = 0;
  }
  return true;
}

static bool rzw_stream_next_input(rzw_socket *socket, rzw_buffer *event) {
  size_t unread = socket->input.size - socket->taken;
  if (unread == 0) {
    socket->input_is_over = !socket->peer.may_reply;
    return socket->input_is_over && rzw_stream_tell(event, "E", "", 0);
  }
  if (socket->line_limit == 0) {
    return rzw_stream_give(socket, event, unread, unread);
  }
  const char *start = socket->input.bytes + socket->taken;
  const char *feed = memchr(start + socket->searched, '\n', unread - socket->searched);
  size_t end = feed == NULL ? unread : (size_t)(feed - start);
  size_t size = end > 0 && start[end - 1] == '\r' ? end - 1 : end;
  if (size > socket->line_limit) {
    return rzw_stream_tell_error(socket, event, EMSGSIZE);
  }
  if (feed != NULL) {
    return rzw_stream_give(socket, event, size, end + 1);
  }
  socket->searched = unread;
  return !socket->peer.may_reply && rzw_stream_give(socket, event, unread, unread);
}

static bool rzw_stream_pay(bool *is_owed, rzw_buffer *event, const char *tag) {
  bool was_owed = *is_owed;
  *is_owed = false;
  return was_owed && rzw_stream_tell(event, tag, "", 0);
}

bool rzw_stream_next(rzw_socket *socket, rzw_buffer *event) {
  if (!socket->is_read) {
    return false;
  }
  if (rzw_stream_pay(&socket->owes_ended, event, "E") ||
      rzw_stream_pay(&socket->owes_connected, event, "C") ||
      rzw_stream_pay(&socket->owes_drained, event, "D") ||
      (rzw_stream_takes_input(socket) && rzw_stream_next_input(socket, event))) {
    return true;
  }
  int error = socket->owed_error;
  socket->owed_error = 0;
  return error != 0 && rzw_stream_tell_error(socket, event, error);
}
