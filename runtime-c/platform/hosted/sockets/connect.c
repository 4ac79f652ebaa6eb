#include "connect.h"

#include "../../../world/channels.h"
#include "../interrupt.h"
#include "../poll.h"
#include "listen.h"
#include "loopback.h"
#include "peer.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { RZW_WAIT_STEP_MS = 1 };

static struct rzw_connection_list {
  rzw_peer *items;
  size_t count;
  size_t capacity;
} rzw_connections;

/* Set while a connection is half changed, when a signal handler must keep away. */
static atomic_bool rzw_connections_are_busy;

static bool rzw_is_closing(const rzw_peer *peer) {
  return peer->descriptor >= 0 && peer->stage != RZW_PEER_OPEN;
}

static size_t rzw_count_closing(void) {
  size_t count = 0;
  for (size_t index = 0; index < rzw_connections.count; index++) {
    count += rzw_is_closing(&rzw_connections.items[index]);
  }
  return count;
}

static bool rzw_serve(rzw_peer *peer) {
  rzw_connections_are_busy = true;
  bool has_moved = rzw_peer_serve(peer);
  rzw_connections_are_busy = false;
  return has_moved;
}

static bool rzw_is_far_behind(const rzw_peer *peer) {
  return rzw_peer_unsent(peer) > RZW_MAX_UNSENT_BYTES;
}

/* A peer has its whole patience from the moment that the program begins to wait for it. */
static void rzw_begin_wait(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_peer *peer = &rzw_connections.items[index];
    if (!rzw_peer_has_all(peer)) {
      peer->progressed_at = rzw_monotonic_ms();
    }
  }
}

/* One round of a wait. It serves all peers, as one may be waiting for another. */
static void rzw_wait_for(bool (*is_awaited)(const rzw_peer *)) {
  bool has_moved = false;
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_peer *peer = &rzw_connections.items[index];
    has_moved |= rzw_serve(peer);
    if (is_awaited(peer)) {
      rzw_peer_check_patience(peer);
    }
  }
  if (!has_moved) {
    rzw_sleep(RZW_WAIT_STEP_MS);
  }
}

/* Keeps the descriptors of finished connections few, whatever their peers do. */
static void rzw_limit_closing(void) {
  if (rzw_count_closing() < RZW_MAX_CLOSING) {
    return;
  }
  rzw_begin_wait();
  while (rzw_count_closing() >= RZW_MAX_CLOSING && rzw_interruption == 0) {
    rzw_wait_for(rzw_is_closing);
    bool is_crowded = rzw_count_closing() >= RZW_MAX_CLOSING;
    for (size_t index = 0; is_crowded && index < rzw_connections.count; index++) {
      if (rzw_peer_has_all(&rzw_connections.items[index])) {
        rzw_peer_abandon(&rzw_connections.items[index]);
      }
    }
  }
}

static size_t rzw_free_number(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_peer *peer = &rzw_connections.items[index];
    if (peer->descriptor < 0 && peer->stage != RZW_PEER_OPEN) {
      rzw_buffer_free(&peer->queue);
      return index;
    }
  }
  rzw_connections.items = rzw_make_room(rzw_connections.items, rzw_connections.count,
                                        &rzw_connections.capacity, sizeof(rzw_peer));
  return rzw_connections.count++;
}

int64_t rzw_connect(int port, const char **failure) {
  rzw_limit_closing();
  struct sockaddr_in address = rzw_loopback_address(port);
  int descriptor = rzw_tcp_open(AF_INET, RZW_WANTED_DESCRIPTORS);
  if (descriptor < 0 || !rzw_tcp_connect(descriptor, (struct sockaddr *)&address, sizeof address)) {
    *failure = rzw_socket_failure(descriptor, "connect to", port);
    return -1;
  }
  rzw_tcp_prepare(descriptor);
  rzw_connections_are_busy = true;
  size_t number = rzw_free_number();
  rzw_connections.items[number] = (rzw_peer){
      .descriptor = descriptor, .port = port, .is_own = rzw_is_listening(port), .may_reply = true};
  rzw_connections_are_busy = false;
  return (int64_t)number;
}

void rzw_connect_send(int64_t number, const char *bytes, size_t size) {
  rzw_peer *peer = &rzw_connections.items[number];
  if (peer->descriptor >= 0) {
    rzw_connections_are_busy = true;
    rzw_buffer_append(&peer->queue, bytes, size);
    rzw_connections_are_busy = false;
  }
}

void rzw_connect_finish(int64_t number) {
  rzw_peer *peer = &rzw_connections.items[number];
  peer->stage = RZW_PEER_FINISHED;
  rzw_serve(peer);
}

void rzw_connect_flush(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_peer *peer = &rzw_connections.items[index];
    if (rzw_peer_unsent(peer) > 0 || rzw_is_closing(peer)) {
      rzw_serve(peer);
    }
    if (rzw_is_far_behind(peer)) {
      rzw_begin_wait();
    }
    while (rzw_is_far_behind(peer) && rzw_interruption == 0) {
      rzw_wait_for(rzw_is_far_behind);
    }
  }
}

static void rzw_on_peer_ready(void *peer) {
  rzw_serve(peer);
}

int rzw_connect_poll(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_peer *peer = &rzw_connections.items[index];
    int events =
        (peer->may_reply ? RZW_READABLE : 0) | (rzw_peer_unsent(peer) > 0 ? RZW_WRITABLE : 0);
    if (peer->descriptor >= 0 && events != 0) {
      rzw_poll_add(peer->descriptor, (short)events, rzw_on_peer_ready, peer);
    }
  }
  return rzw_count_closing() > 0 ? RZW_CLOSING_CHECK_MS : -1;
}

static void rzw_deliver_all(void) {
  for (size_t index = 0; index < rzw_connections.count; index++) {
    if (rzw_connections.items[index].stage == RZW_PEER_OPEN) {
      rzw_connections.items[index].stage = RZW_PEER_FINISHED;
    }
  }
  rzw_begin_wait();
  uint64_t uninterrupted_at = rzw_monotonic_ms();
  while (rzw_count_closing() > 0 &&
         rzw_monotonic_ms() - uninterrupted_at < RZW_INTERRUPTED_WAIT_MS) {
    rzw_interrupt_prolong();
    rzw_wait_for(rzw_is_closing);
    if (rzw_interruption == 0) {
      uninterrupted_at = rzw_monotonic_ms();
    }
  }
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_peer_abandon(&rzw_connections.items[index]);
  }
}

void rzw_connect_stop(void) {
  rzw_deliver_all();
  rzw_connections_are_busy = true;
  for (size_t index = 0; index < rzw_connections.count; index++) {
    rzw_buffer_free(&rzw_connections.items[index].queue);
  }
  free(rzw_connections.items);
  rzw_connections = (struct rzw_connection_list){0};
  rzw_connections_are_busy = false;
}

void rzw_connect_rescue(void) {
  static const char warning[] = "rizzo: warning: interrupted while sending to a port\n";
  if (rzw_connections_are_busy) {
    rzw_write_all(RZW_STDERR, warning, sizeof warning - 1);
  } else {
    rzw_deliver_all();
  }
}
