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

void rzw_free(void *memory) {
  free(memory);
}

int rzw_file_create(const char *path, int *descriptor) {
  *descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  return *descriptor < 0 ? errno : 0;
}

void rzw_file_close(int descriptor) {
  close(descriptor);
}

void rzw_file_fail(const char *path, int error) {
  rzw_fail(RZW_STATUS_BAD_FILE, "cannot write %s: %s", path, rzw_describe_error(error));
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
