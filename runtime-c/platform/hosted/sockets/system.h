/* Berkeley sockets, and what each system defines where they differ. A failure sets `errno`. */
#ifndef RZ_SOCKETS_SYSTEM_H
#define RZ_SOCKETS_SYSTEM_H

#include "../base.h"

#ifdef _WIN32
#include <ws2tcpip.h>
#define SHUT_WR SD_SEND
#else
#include <arpa/inet.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#endif

/* Gives a new TCP socket, or -1. It first makes room for so many, as far as the system allows. */
int rzw_tcp_open(int family, size_t wanted_descriptors);

/* Gives back the result of a socket call. If that is negative, `errno` now has the reason. */
int rzw_tcp_checked(int result);

/* No call on it will wait, no child will inherit it, and small writes leave at once. */
void rzw_tcp_prepare(int descriptor);

/* The port may have been in use a moment ago, but not now. */
bool rzw_tcp_listen(int descriptor, const struct sockaddr *address, socklen_t size, int backlog);

/* On a prepared socket, the connection may still be under way. */
bool rzw_tcp_connect(int descriptor, const struct sockaddr *address, socklen_t size);

/* How such a connection went: 0, or an `errno` value. */
int rzw_tcp_outcome(int descriptor);

/* Like `write`. */
ptrdiff_t rzw_tcp_send(int descriptor, const char *bytes, size_t size);

/* Of a socket that is shut. 0 where the system does not tell. */
size_t rzw_tcp_unacknowledged(int descriptor);

#endif
