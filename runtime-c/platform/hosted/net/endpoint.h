/* Making descriptors for TCP, and naming their addresses and errors. Nothing here waits. */
#ifndef RZ_NET_ENDPOINT_H
#define RZ_NET_ENDPOINT_H

#include "../base.h"

/* Each of these returns a descriptor, or an error with a minus sign. A host is `localhost` or a
 * numeric address. A connection may still be under way. */
int rzw_endpoint_listen(const char *host, size_t size, int64_t port);
int rzw_endpoint_connect(const char *host, size_t size, int64_t port);
int rzw_endpoint_accept(int listener, int *peer_port);

/* The host, a space and the port of one end, or nothing. Valid until the next call. */
const char *rzw_endpoint_address(int descriptor, bool is_local);

/* One of the codes that `std/net` has words for. */
const char *rzw_endpoint_error_code(int error);

#endif
