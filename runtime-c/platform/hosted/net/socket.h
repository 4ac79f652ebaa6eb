/* The listeners and connections of `std/net`, found by number. No number is given twice, so a
 * list may keep that of a socket that has gone. */
#ifndef RZ_NET_SOCKET_H
#define RZ_NET_SOCKET_H

#include "../sockets/peer.h"

typedef struct {
  int64_t number;
  rzw_peer peer; /* the descriptor and the unsent bytes; past `RZW_PEER_OPEN` it is closing */
  short watched; /* `RZW_READABLE` and `RZW_WRITABLE`, as last asked for */
  bool is_listener;
  bool is_accepted;
  bool is_released; /* the program has no reference to it */
  bool is_in_turns; /* these three say which lists have its number */
  bool is_in_unflushed;
  bool is_in_timed;

  bool is_connecting;
  bool is_blocked;   /* the system took less than it was given */
  bool is_congested; /* from too many unsent bytes until there are none */
  bool is_finished;  /* the program sends no more */
  bool is_shut;      /* and the peer has been told */

  bool is_read; /* the program has asked for its events */
  bool is_paused;
  bool input_is_over; /* the program has been told so */
  size_t line_limit;  /* 0 for bytes as they come */
  rzw_buffer input;
  size_t taken;    /* bytes at the front of the input */
  size_t searched; /* bytes after those that hold no line feed */

  bool owes_connected;
  bool owes_drained;
  bool owes_ended;
  int owed_error;
} rzw_socket;

/* The descriptor may be -1. */
rzw_socket *rzw_socket_new(int descriptor);

/* NULL if it has gone. */
rzw_socket *rzw_socket_find(int64_t number);
void rzw_socket_free(rzw_socket *socket);
size_t rzw_sockets_count(void);

/* The visitor may free the socket that it is given. */
void rzw_sockets_visit(void (*visit)(rzw_socket *));
void rzw_sockets_stop(void);

/* A queue of the numbers of sockets. */
typedef struct {
  int64_t *items;
  size_t first;
  size_t end;
  size_t capacity;
} rzw_socket_list;

static inline size_t rzw_socket_list_size(const rzw_socket_list *list) {
  return list->end - list->first;
}

/* Does nothing if `is_listed` is set, and sets it. */
void rzw_socket_list_add(rzw_socket_list *list, const rzw_socket *socket, bool *is_listed);

/* Removes the first number. Returns NULL if its socket has gone. */
rzw_socket *rzw_socket_list_take(rzw_socket_list *list);
void rzw_socket_list_free(rzw_socket_list *list);

#endif
