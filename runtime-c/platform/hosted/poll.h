/* One wait for many descriptors, each with the function that serves it. */
#ifndef RZ_WORLD_POLL_H
#define RZ_WORLD_POLL_H

#include <poll.h>
#include <stddef.h>

/* Like `poll`, but it also serves the devices that macOS's refuses. Safe in a signal handler. */
int rzw_poll(struct pollfd *descriptors, size_t count, int timeout_ms);

typedef void rzw_on_ready(void *subject);

/* Adds a descriptor to the next wait. A handler must not free the subject of another. */
void rzw_poll_add(int descriptor, short events, rzw_on_ready *on_ready, void *subject);

/* Waits, without end if `timeout_ms` is -1, serves what is ready, and forgets all descriptors. */
void rzw_poll_wait(int timeout_ms);

void rzw_poll_stop(void);

#endif
