#include "socket.h"

#include <string.h>

/* A socket stands at its number modulo the capacity, a power of two. Numbers whose place is taken
 * are skipped, and doubling never brings two together. */
static struct rzw_socket_table {
  rzw_socket **places;
  size_t capacity;
  size_t count;
  int64_t last_number;
} rzw_sockets;

static rzw_socket **rzw_socket_place(int64_t number) {
  return &rzw_sockets.places[(size_t)number & (rzw_sockets.capacity - 1)];
}

static void rzw_sockets_grow(void) {
  struct rzw_socket_table old = rzw_sockets;
  rzw_sockets.capacity = old.capacity == 0 ? 64 : 2 * old.capacity;
  size_t size = rzw_sockets.capacity * sizeof(rzw_socket *);
  rzw_sockets.places = memset(rzw_resize(NULL, size), 0, size);
  for (size_t index = 0; index < old.capacity; index++) {
    if (old.places[index] != NULL) {
      *rzw_socket_place(old.places[index]->number) = old.places[index];
    }
  }
  rzw_free(old.places);
}

rzw_socket *rzw_socket_new(int descriptor) {
  if (2 * rzw_sockets.count >= rzw_sockets.capacity) {
    rzw_sockets_grow();
  }
  do {
    rzw_sockets.last_number++;
  } while (*rzw_socket_place(rzw_sockets.last_number) != NULL);
  rzw_socket *socket = rzw_resize(NULL, sizeof *socket);
  /* A peer that leaves is an event here, not a warning. */
  rzw_peer peer = {.descriptor = descriptor, .is_own = true, .may_reply = true};
  *socket = (rzw_socket){.number = rzw_sockets.last_number, .peer = peer};
  rzw_sockets.count++;
  return *rzw_socket_place(socket->number) = socket;
}

rzw_socket *rzw_socket_find(int64_t number) {
  rzw_socket *socket = rzw_sockets.count == 0 ? NULL : *rzw_socket_place(number);
  return socket != NULL && socket->number == number ? socket : NULL;
}

void rzw_socket_free(rzw_socket *socket) {
  *rzw_socket_place(socket->number) = NULL;
  rzw_sockets.count--;
  rzw_buffer_free(&socket->input);
  rzw_buffer_free(&socket->peer.queue);
  rzw_free(socket);
}

size_t rzw_sockets_count(void) {
  return rzw_sockets.count;
}

void rzw_sockets_visit(void (*visit)(rzw_socket *)) {
  for (size_t index = 0; index < rzw_sockets.capacity; index++) {
    if (rzw_sockets.places[index] != NULL) {
      visit(rzw_sockets.places[index]);
    }
  }
}

void rzw_sockets_stop(void) {
  rzw_sockets_visit(rzw_socket_free);
  rzw_free(rzw_sockets.places);
  rzw_sockets = (struct rzw_socket_table){0};
}

void rzw_socket_list_add(rzw_socket_list *list, const rzw_socket *socket, bool *is_listed) {
  if (*is_listed) {
    return;
  }
  *is_listed = true;
  size_t size = rzw_socket_list_size(list);
  if (list->first > size) {
    memmove(list->items, list->items + list->first, size * sizeof *list->items);
    list->first = 0;
    list->end = size;
  }
  list->items = rzw_make_room(list->items, list->end, &list->capacity, sizeof *list->items);
  list->items[list->end++] = socket->number;
}

rzw_socket *rzw_socket_list_take(rzw_socket_list *list) {
  return rzw_socket_find(list->items[list->first++]);
}

void rzw_socket_list_free(rzw_socket_list *list) {
  rzw_free(list->items);
  *list = (rzw_socket_list){0};
}
