/* One wait for many descriptors, each with the function that serves it. */
#ifndef RZ_WORLD_POLL_H
#define RZ_WORLD_POLL_H

#include "system.h"

/* Adds a descriptor to the next wait. A handler must not free the subject of another. */
void rzw_poll_add(int descriptor, short events, rzw_on_ready *on_ready, void *subject);

/* Waits, without end if `timeout_ms` is -1, serves what is ready, and forgets all descriptors. */
void rzw_poll_wait(int timeout_ms);

void rzw_poll_stop(void);

#endif
