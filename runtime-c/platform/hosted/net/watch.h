/* Which sockets can be read or written. With `epoll` an idle socket costs nothing. Other systems,
 * and a build with `RZW_NO_EPOLL`, hand every socket to `poll` at each wait. */
#ifndef RZ_NET_WATCH_H
#define RZ_NET_WATCH_H

#include "socket.h"

/* Returns 0, or the error that keeps sockets from being watched. */
int rzw_watch_start(void);

/* `events` is made of `RZW_READABLE` and `RZW_WRITABLE`. Returns 0 or an error. */
int rzw_watch(rzw_socket *socket, short events);

/* Adds the watched sockets to the next wait. */
void rzw_watch_poll(void (*on_ready)(rzw_socket *));

void rzw_watch_stop(void);

#endif
