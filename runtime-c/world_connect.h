/* Sending to loopback TCP ports. What is sent to a peer that has gone is dropped. */
#ifndef RZ_WORLD_CONNECT_H
#define RZ_WORLD_CONNECT_H

#include <stddef.h>
#include <stdint.h>

/* Returns the connection's number, or -1 with the runtime error's message in `failure`. */
int64_t rzw_connect(int port, const char **failure);
void rzw_connect_send(int64_t number, const char *bytes, size_t size);

/* Sends what the peers will take now, and waits for one that is too far behind. */
void rzw_connect_flush(void);

/* Adds the connections to the next wait. */
void rzw_connect_poll(void);

/* Waits for the peers to take the rest, as long as they keep reading. */
void rzw_connect_stop(void);

#endif
