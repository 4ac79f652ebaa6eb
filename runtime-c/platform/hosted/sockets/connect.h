/* The connections to loopback TCP ports, and the waits for their peers. */
#ifndef RZ_WORLD_CONNECT_H
#define RZ_WORLD_CONNECT_H

#include <stddef.h>
#include <stdint.h>

/* Returns the connection's number, or -1 with the runtime error's message in `failure`. */
int64_t rzw_connect(int port, const char **failure);
void rzw_connect_send(int64_t number, const char *bytes, size_t size);

/* Nothing more will be sent. It is delivered and closed meanwhile, and its number is used again. */
void rzw_connect_finish(int64_t number);

/* Sends what the peers will take now, and waits for one that is too far behind. */
void rzw_connect_flush(void);

/* Adds the connections to the next wait. Returns how long that may last, or -1. */
int rzw_connect_poll(void);

/* Finishes every connection, and waits until each is delivered or given up. */
void rzw_connect_stop(void);

/* The same from a signal handler, for a step that does not end. */
void rzw_connect_rescue(void);

#endif
