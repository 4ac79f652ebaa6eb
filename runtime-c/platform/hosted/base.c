#include "base.h"

#include "../../world/world.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
  if (error == ECONNREFUSED) {
    return "connection refused";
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

void rzw_file_fail(const char *path, int error) {
  rzw_fail(RZW_STATUS_BAD_FILE, "cannot write %s: %s", path, rzw_describe_error(error));
}

bool rzw_should_retry(void) {
  return errno == EINTR || errno == EAGAIN || errno == EWOULDBLOCK;
}

uint64_t rzw_monotonic_ms(void) {
  return (uint64_t)rz_platform_nanoseconds() / 1000000;
}
