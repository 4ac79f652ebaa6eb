#include "listen.h"

#include "../base.h"
#include "../poll.h"
#include "../sources.h"
#include "loopback.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { RZW_ACCEPT_REST_MS = 50 };

typedef struct rzw_listener {
  int descriptor;
  rz_address address;
  struct rzw_listener *next;
} rzw_listener;

static rzw_listener *rzw_listeners;

/* With no descriptor left, a port stays readable; it sits out a wait so that we do not spin. */
static bool rzw_accepting_rests;

struct sockaddr_in rzw_loopback_address(int port) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return address;
}

const char *rzw_socket_failure(int descriptor, const char *action, int port) {
  static char message[160];
  snprintf(message, sizeof message, "cannot %s port %d: %s", action, port,
           rzw_describe_error(errno));
  if (descriptor >= 0) {
    rzw_hang_up(descriptor);
  }
  return message;
}

const char *rzw_listen(rz_address address) {
  int port = (int)address.argument;
  struct sockaddr_in loopback = rzw_loopback_address(port);
  int descriptor = rzw_tcp_open(AF_INET, RZW_WANTED_DESCRIPTORS);
  if (descriptor < 0 ||
      !rzw_tcp_listen(descriptor, (struct sockaddr *)&loopback, sizeof loopback, RZW_MAX_CLIENTS)) {
    return rzw_socket_failure(descriptor, "listen on", port);
  }
  rzw_tcp_prepare(descriptor);
  rzw_listener *listener = rzw_resize(NULL, sizeof *listener);
  *listener = (rzw_listener){descriptor, address, rzw_listeners};
  rzw_listeners = listener;
  return NULL;
}

bool rzw_is_listening(int port) {
  const rzw_listener *listener = rzw_listeners;
  while (listener != NULL && listener->address.argument != port) {
    listener = listener->next;
  }
  return listener != NULL;
}

void rzw_listen_close(rz_address address) {
  rzw_listener **link = &rzw_listeners;
  while ((*link)->address.argument != address.argument) {
    link = &(*link)->next;
  }
  rzw_listener *listener = *link;
  *link = listener->next;
  rzw_hang_up(listener->descriptor);
  free(listener);
  rzw_sources_close(address);
}

/* Takes a few at a time, so that clients that have left make room before more come in. */
static void rzw_on_connection(void *subject) {
  const rzw_listener *listener = subject;
  for (int taken = 0; taken < 16; taken++) {
    int descriptor = rzw_tcp_checked((int)accept(listener->descriptor, NULL, NULL));
    if (descriptor < 0) {
      rzw_accepting_rests = !rzw_should_retry() && errno != ECONNABORTED;
      return;
    }
    rzw_tcp_prepare(descriptor);
    rzw_sources_add_client(descriptor, listener->address);
  }
}

int rzw_listen_poll(void) {
  if (rzw_accepting_rests) {
    rzw_accepting_rests = false;
    return RZW_ACCEPT_REST_MS;
  }
  for (rzw_listener *listener = rzw_listeners; listener != NULL; listener = listener->next) {
    rzw_poll_add(listener->descriptor, RZW_READABLE, rzw_on_connection, listener);
  }
  return -1;
}

void rzw_listen_stop(void) {
  while (rzw_listeners != NULL) {
    rzw_listen_close(rzw_listeners->address);
  }
}
