/* Listening on loopback TCP ports. */
#ifndef RZ_WORLD_LISTEN_H
#define RZ_WORLD_LISTEN_H

#include "../../../world/world.h"

/* Returns NULL, or the runtime error's message. */
const char *rzw_listen(rz_address address);

bool rzw_is_listening(int port);

/* Closes the port and its clients. */
void rzw_listen_close(rz_address address);

/* Adds the ports to the next wait. Returns the longest that it may last, or -1. */
int rzw_listen_poll(void);

void rzw_listen_stop(void);

#endif
