/* Waiting for standard input, which is all that a module can wait for. */
#include "../hosted/base.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { RZW_LONGEST_SLEEP_MS = 60 * 1000 };

/* WASI has no working folder, so the C library keeps one. It starts as the root. */
__attribute__((constructor)) static void rzw_enter_working_folder(void) {
  const char *folder = getenv("PWD");
  if (folder != NULL) {
    chdir(folder);
  }
}

void rzw_sleep(int milliseconds) {
  struct timespec time = {.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000};
  nanosleep(&time, NULL);
}

/* A host may refuse to watch a plain file, which is always ready. */
static bool rzw_becomes_readable(int descriptor, int timeout_ms) {
  return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, timeout_ms) != 0;
}

void rzw_wait(rzw_awaited *awaited, size_t count, int timeout_ms) {
  for (size_t index = 0; index < count; index++) {
    if (awaited[index].descriptor == RZW_STDIN) {
      awaited[index].is_ready = rzw_becomes_readable(RZW_STDIN, timeout_ms);
      return;
    }
  }
  if (timeout_ms != 0) {
    rzw_sleep(timeout_ms < 0 ? RZW_LONGEST_SLEEP_MS : timeout_ms);
  }
}

int rzw_write_all(int descriptor, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t written = write(descriptor, bytes, size);
    if (written >= 0) {
      bytes += written;
      size -= (size_t)written;
    } else if (rzw_should_retry()) {
      rzw_sleep(1);
    } else {
      return errno;
    }
  }
  return 0;
}
