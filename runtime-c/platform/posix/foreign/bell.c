#include "../../hosted/foreign/bell.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static struct {
  bool has_pipe;
  int pipe[2]; /* never closed, since a thread may send until the process ends */
} rzf_bell;

int rzf_bell_descriptor(void) {
  if (!rzf_bell.has_pipe) {
    if (pipe(rzf_bell.pipe) != 0) {
      perror("rizzo: error: cannot wait for events from C");
      exit(EXIT_FAILURE);
    }
    for (int end = 0; end < 2; end++) {
      fcntl(rzf_bell.pipe[end], F_SETFL, O_NONBLOCK);
      fcntl(rzf_bell.pipe[end], F_SETFD, FD_CLOEXEC);
    }
    rzf_bell.has_pipe = true;
  }
  return rzf_bell.pipe[0];
}

void rzf_bell_ring(void) {
  int error = errno;
  /* This fails only if the pipe is full, and then it is readable already. */
  ssize_t written = write(rzf_bell.pipe[1], "", 1);
  (void)written;
  errno = error;
}

void rzf_bell_silence(void) {
  char bytes[64];
  while (read(rzf_bell.pipe[0], bytes, sizeof bytes) > 0) {
  }
}
