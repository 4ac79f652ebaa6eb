#include "peer.h"

#include "system.h"

#include <stdio.h>

enum {
  RZW_READS_AT_ONCE = 16 /* it may never stop writing */
};

size_t rzw_peer_unsent(const rzw_peer *peer) {
  return peer->queue.size - peer->sent;
}

bool rzw_peer_has_all(const rzw_peer *peer) {
  return peer->stage == RZW_PEER_SHUT && peer->unacknowledged == 0;
}

static void rzw_peer_close(rzw_peer *peer) {
  rzw_hang_up(peer->descriptor);
  peer->descriptor = -1;
  peer->sent = peer->queue.size = 0;
}

static void rzw_peer_give_up(rzw_peer *peer, const char *reason) {
  char text[160];
  int size = snprintf(text, sizeof text, "rizzo: warning: gave up sending to port %d, which %s\n",
                      peer->port, reason);
  rzw_write_all(RZW_STDERR, text, (size_t)size);
  rzw_peer_close(peer);
}

static void rzw_peer_lose(rzw_peer *peer) {
  if (peer->is_own) {
    rzw_peer_close(peer);
  } else {
    rzw_peer_give_up(peer, "closed the connection early");
  }
}

static bool rzw_peer_discard_replies(rzw_peer *peer) {
  static char reply[64 * 1024];
  int reads = 0;
  for (; peer->may_reply && reads < RZW_READS_AT_ONCE; reads++) {
    ptrdiff_t count = rzw_receive(peer->descriptor, reply, sizeof reply);
    if (count <= 0) {
      peer->may_reply = count < 0 && rzw_should_retry();
      if (count < 0 && !peer->may_reply) {
        rzw_peer_lose(peer);
      }
      break;
    }
    peer->replied_at = rzw_monotonic_ms();
  }
  return reads > 0;
}

static bool rzw_peer_send_queued(rzw_peer *peer) {
  if (rzw_peer_unsent(peer) == 0) {
    return false;
  }
  ptrdiff_t count =
      rzw_tcp_send(peer->descriptor, peer->queue.bytes + peer->sent, rzw_peer_unsent(peer));
  if (count < 0) {
    if (!rzw_should_retry()) {
      rzw_peer_lose(peer);
    }
    return false;
  }
  peer->progressed_at = rzw_monotonic_ms();
  peer->sent += (size_t)count;
  if (peer->sent >= rzw_peer_unsent(peer)) {
    rzw_buffer_drop_front(&peer->queue, peer->sent);
    peer->sent = 0;
  }
  return true;
}

/* A peer that had closed before the last write has reset the socket, and so this fails. */
static void rzw_peer_shut(rzw_peer *peer) {
  if (shutdown(peer->descriptor, SHUT_WR) != 0) {
    rzw_peer_lose(peer);
    return;
  }
  peer->stage = RZW_PEER_SHUT;
  peer->progressed_at = rzw_monotonic_ms();
}

/* Once no reply can come, the system delivers the rest by itself. */
static void rzw_peer_linger(rzw_peer *peer) {
  if (!peer->may_reply) {
    rzw_peer_close(peer);
    return;
  }
  uint64_t time = rzw_monotonic_ms();
  size_t unacknowledged = rzw_tcp_unacknowledged(peer->descriptor);
  if (unacknowledged != peer->unacknowledged) {
    peer->unacknowledged = unacknowledged;
    peer->progressed_at = time;
  }
  uint64_t waited = time - peer->progressed_at;
  if (unacknowledged > 0) {
    return;
  }
  if (waited >= RZW_PEER_QUIET_MS && time - peer->replied_at >= RZW_PEER_QUIET_MS) {
    rzw_peer_close(peer);
  } else if (waited >= RZW_PEER_REPLIES_MS) {
    rzw_peer_give_up(peer, "keeps replying and does not close");
  }
}

bool rzw_peer_serve(rzw_peer *peer) {
  if (peer->descriptor < 0) {
    return false;
  }
  bool has_read = rzw_peer_discard_replies(peer);
  bool has_written = rzw_peer_send_queued(peer);
  if (peer->descriptor >= 0 && peer->stage == RZW_PEER_FINISHED && rzw_peer_unsent(peer) == 0) {
    rzw_peer_shut(peer);
  }
  if (peer->descriptor >= 0 && peer->stage == RZW_PEER_SHUT) {
    rzw_peer_linger(peer);
  }
  return has_read || has_written;
}

void rzw_peer_check_patience(rzw_peer *peer) {
  if (peer->descriptor >= 0 && !rzw_peer_has_all(peer) &&
      rzw_monotonic_ms() - peer->progressed_at >= RZW_PEER_PATIENCE_MS) {
    rzw_peer_give_up(peer, "stopped reading");
  }
}

void rzw_peer_abandon(rzw_peer *peer) {
  if (peer->descriptor < 0) {
    return;
  }
  if (rzw_peer_has_all(peer)) {
    rzw_peer_close(peer);
  } else {
    rzw_peer_give_up(peer, "had not taken everything in time");
  }
}
