/* The bytes of an open connection, in both directions, and the events that they make. Each event
 * is a text whose first byte says what it is; `stdlib/std/net.rizz` lists them. */
#ifndef RZ_NET_STREAM_H
#define RZ_NET_STREAM_H

#include "socket.h"

/* Closes the descriptor now and drops the unsent bytes. The program is owed the error. */
void rzw_stream_fail(rzw_socket *socket, int error);

/* Only queues the bytes. */
void rzw_stream_send(rzw_socket *socket, const char *bytes, size_t size);

/* Writes what the system will take. */
void rzw_stream_write(rzw_socket *socket);

/* Reads once, if input is wanted. */
void rzw_stream_read(rzw_socket *socket);

/* Learns how connecting went, once the socket is ready. */
void rzw_stream_settle(rzw_socket *socket);

/* What it waits for: `RZW_READABLE`, `RZW_WRITABLE`, both or neither. */
short rzw_stream_interest(const rzw_socket *socket);

/* Appends the next event to `event`, if there is one. */
bool rzw_stream_next(rzw_socket *socket, rzw_buffer *event);

void rzw_stream_drop_input(rzw_socket *socket);

#endif
