#include "base.h"

#include "../../world/world.h"
#include "poll.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void rzw_fail(int status, const char *format, ...) {
  rz_world_stop();
  va_list arguments;
  va_start(arguments, format);
  fputs("rizzo: error: ", stderr);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  va_end(arguments);
  exit(status);
}

const char *rzw_describe_error(int error) {
  static char words[100];
  if (error == EADDRINUSE) {
    return "it is in use";
  }
  if (error == EISDIR) {
    return "it is a folder";
  }
  snprintf(words, sizeof words, "%s", strerror(error));
  words[0] = (char)tolower((unsigned char)words[0]);
  return words;
}

void *rzw_resize(void *memory, size_t size) {
  void *resized = realloc(memory, size);
  if (resized == NULL) {
    rzw_fail(RZW_STATUS_RUNTIME_ERROR, "out of memory");
  }
  return resized;
}

void *rzw_make_room(void *items, size_t count, size_t *capacity, size_t item_size) {
  if (count < *capacity) {
    return items;
  }
  *capacity = 2 * count + 8;
  return rzw_resize(items, *capacity * item_size);
}

char *rzw_buffer_reserve(rzw_buffer *buffer, size_t size) {
  if (buffer->bytes == NULL || buffer->capacity - buffer->size < size) {
    size_t capacity = 2 * buffer->size + size + 64;
    buffer->bytes = rzw_resize(buffer->bytes, capacity);
    buffer->capacity = capacity;
  }
  return buffer->bytes + buffer->size;
}

void rzw_buffer_append(rzw_buffer *buffer, const char *bytes, size_t size) {
  memcpy(rzw_buffer_reserve(buffer, size), bytes, size);
  buffer->size += size;
}

void rzw_buffer_drop_front(rzw_buffer *buffer, size_t size) {
  if (size == 0) {
    return;
  }
  buffer->size -= size;
  memmove(buffer->bytes, buffer->bytes + size, buffer->size);
}

void rzw_buffer_free(rzw_buffer *buffer) {
  free(buffer->bytes);
  *buffer = (rzw_buffer){0};
}

bool rzw_should_retry(void) {
  return errno == EINTR || errno == EAGAIN || errno == EWOULDBLOCK;
}

int rzw_write_all(int descriptor, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t written = write(descriptor, bytes, size);
    if (written >= 0) {
      bytes += written;
      size -= (size_t)written;
    } else if (rzw_should_retry()) {
      rzw_poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    } else {
      return errno;
    }
  }
  return 0;
}

void rzw_set_nonblocking(int descriptor) {
  fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK);
}

uint64_t rzw_monotonic_ms(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (uint64_t)time.tv_sec * 1000 + (uint64_t)time.tv_nsec / 1000000;
}
