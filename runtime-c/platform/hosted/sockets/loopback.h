/* What listening on a port and connecting to one share. */
#ifndef RZ_WORLD_LOOPBACK_H
#define RZ_WORLD_LOOPBACK_H

#include "system.h"

/* The usual limit is too low for all the clients that a port promises. */
enum { RZW_WANTED_DESCRIPTORS = 4096 };

struct sockaddr_in rzw_loopback_address(int port);

/* Closes the descriptor and words `errno`, as in "cannot listen on port 7: it is in use". */
const char *rzw_socket_failure(int descriptor, const char *action, int port);

#endif
