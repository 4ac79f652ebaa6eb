/* One connection to a loopback TCP port, from its first byte to its close.
 *
 * Written is not delivered: a reply to a closed socket resets it, which destroys what the system
 * still holds. So replies are read and dropped, and after the last byte only our side is shut.
 * Nothing here waits, allocates or frees, so a signal handler may use it. */
#ifndef RZ_WORLD_PEER_H
#define RZ_WORLD_PEER_H

#include "../base.h"

typedef enum {
  RZW_PEER_OPEN,     /* the program may send more */
  RZW_PEER_FINISHED, /* it will not */
  RZW_PEER_SHUT      /* and the peer has been told */
} rzw_peer_stage;

typedef struct {
  int descriptor; /* -1 once it is closed */
  int port;
  rzw_peer_stage stage;
  bool is_own; /* the program itself listens there, so what it leaves unread is no loss */
  bool may_reply;
  rzw_buffer queue;
  size_t sent; /* bytes at the front of the queue */
  size_t unacknowledged;
  uint64_t progressed_at;
  uint64_t replied_at;
} rzw_peer;

size_t rzw_peer_unsent(const rzw_peer *peer);

/* Whether the peer's system has all that was sent, as of the last call of `rzw_peer_serve`. */
bool rzw_peer_has_all(const rzw_peer *peer);

/* Does what can be done at once, and closes the connection if it is over. Says if bytes moved. */
bool rzw_peer_serve(rzw_peer *peer);

/* Gives up on a peer that is waited for and has taken nothing for too long. */
void rzw_peer_check_patience(rzw_peer *peer);

/* Closes it now, with a warning unless the peer has all. */
void rzw_peer_abandon(rzw_peer *peer);

#endif
