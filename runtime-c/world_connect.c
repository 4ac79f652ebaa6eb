#include "world_connect.h"

#include "world_base.h"
#include "world_interrupt.h"
#include "world_listen.h"
#include "world_poll.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum { RZW_MAX_UNSENT_BYTES = 16 * 1024 * 1024, RZW_PEER_PATIENCE_MS = 5000 };

/* Of replies, before a connection closes. The peer may never stop writing. */
enum { RZW_MOST_LAST_READS = 1024 };

typedef struct {
  int descriptor; /* -1 once the peer is gone */
  int port;
  bool peer_may_write;
  rzw_buffer queue;
  size_t sent; /* bytes at the front of the queue */
} rzw_connection;

static struct rzw_connection_list {
  rzw_connection *items;
  size_t count;
  size_t capacity;
} rzw_connections;

int64_t rzw_connect(int port, const char **failure) {
  struct sockaddr_in address = rzw_loopback_address(port);
  int descriptor = socket(AF_INET, SOCK_STREAM, 0);
  if (descriptor < 0 || connect(descriptor, (struct sockaddr *)&address, sizeof address) != 0) {
    *failure = rzw_socket_failure(descriptor, "connect to", port);
    return -1;
  }
  rzw_set_nonblocking(descriptor);
  setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  rzw_connections.items = rzw_make_room(rzw_connections.items, rzw_connections.count,
                                        &rzw_connections.capacity, sizeof(rzw_connection));
  rzw_connections.items[rzw_connections.count] =
      (rzw_connection){.descriptor = descriptor, .port = port, .peer_may_write = true};
  return (int64_t)rzw_connections.count++;
}

void rzw_connect_send(int64_t number, const char *bytes, size_t size) {
  rzw_connection *connection = &rzw_connections.items[number];
  if (connection->descriptor >= 0) {
    rzw_buffer_append(&connection->queue, bytes, size);
  }
}

static size_t rzw_unsent(const rzw_connection *connection) {
  return connection->queue.size - connection->sent;
}

static void rzw_disconnect(rzw_connection *connection) {
  if (connection->descriptor >= 0) {
    close(connection->descriptor);
  }
  connection->descriptor = -1;
  connection->peer_may_write = false;
  connection->sent = 0;
  rzw_buffer_free(&connection->queue);
}

/* Replies are read and dropped: closing with bytes unread would reset the connection. */
static bool rzw_discard_reply(rzw_connection *connection) {
  static char reply[16 * 1024];
  if (!connection->peer_may_write) {
    return false;
  }
  ssize_t count = read(connection->descriptor, reply, sizeof reply);
  if (count == 0 || (count < 0 && !rzw_should_retry())) {
    connection->peer_may_write = false;
  }
  return count > 0;
}

static void rzw_send_queued(rzw_connection *connection) {
  if (rzw_unsent(connection) == 0) {
    return;
  }
  const char *bytes = connection->queue.bytes + connection->sent;
  ssize_t count = write(connection->descriptor, bytes, rzw_unsent(connection));
  if (count < 0) {
    if (!rzw_should_retry()) {
      rzw_disconnect(connection);
    }
    return;
  }
  connection->sent += (size_t)count;
  if (connection->sent >= rzw_unsent(connection)) {
    rzw_buffer_drop_front(&connection->queue, connection->sent);
    connection->sent = 0;
  }
}

static void rzw_on_peer_ready(void *connection) {
  rzw_discard_reply(connection);
  rzw_send_queued(connection);
}

static void rzw_poll_peer(rzw_connection *connection) {
  int events = (connection->peer_may_write ? POLLIN : 0) | (rzw_unsent(connection) ? POLLOUT : 0);
  if (events != 0) {
    rzw_poll_add(connection->descriptor, (short)events, rzw_on_peer_ready, connection);
  }
}

/* Sends until at most `allowed` bytes are left, or gives up on a peer that takes nothing. */
static void rzw_send_down_to(rzw_connection *connection, size_t allowed) {
  rzw_send_queued(connection);
  uint64_t deadline = 0;
  size_t unsent_before = 0;
  while (rzw_unsent(connection) > allowed && rzw_interruption == 0) {
    uint64_t time = rzw_monotonic_ms();
    if (rzw_unsent(connection) != unsent_before) {
      deadline = time + RZW_PEER_PATIENCE_MS;
    }
    unsent_before = rzw_unsent(connection);
    if (time >= deadline) {
      fprintf(stderr, "rizzo: warning: gave up sending to port %d, which stopped reading\n",
              connection->port);
      rzw_disconnect(connection);
      return;
    }
    rzw_poll_peer(connection);
    rzw_poll_wait((int)(deadline - time));
  }
}

void rzw_connect_flush(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_send_down_to(&rzw_connections.items[index], RZW_MAX_UNSENT_BYTES);
  }
}

void rzw_connect_poll(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_poll_peer(&rzw_connections.items[index]);
  }
}

void rzw_connect_stop(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_connection *connection = &rzw_connections.items[index];
    rzw_send_down_to(connection, 0);
    for (int reads = 0; reads < RZW_MOST_LAST_READS; reads++) {
      if (!rzw_discard_reply(connection)) {
        break;
      }
    }
    rzw_disconnect(connection);
  }
  free(rzw_connections.items);
  rzw_connections = (struct rzw_connection_list){0};
}
