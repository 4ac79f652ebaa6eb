/* The process that runs a program's C for the simulator. `tools/world/foreign/wire.ts` describes
 * what the two say on the socket. */
#include "helper.h"

#include "foreign.h"
#include "queue.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { RZF_CLOSE = -1, RZF_TAKE = -2, RZF_RESULT = -1 };

typedef struct {
  int64_t subject;
  int64_t integer;
  double real;
  int64_t size; /* of the text that follows */
} rzf_frame;

void rzf_enter(void) {
}

/* The simulator ends the run by closing the socket. */
static _Noreturn void rzf_end(void) {
  rzf_stop();
  exit(EXIT_SUCCESS);
}

static void rzf_transfer(void *bytes, size_t size, bool is_reading) {
  for (char *rest = bytes; size > 0;) {
    ssize_t moved = is_reading ? read(RZF_SOCKET, rest, size) : write(RZF_SOCKET, rest, size);
    if (moved > 0) {
      rest += moved;
      size -= (size_t)moved;
    } else if (moved == 0 || errno != EINTR) {
      rzf_end();
    }
  }
}

static void *rzf_allocate(size_t size) {
  void *block = malloc(size + 1);
  if (block == NULL) {
    abort();
  }
  return block;
}

static void rzf_serve_call(rzw_handler *handler, size_t count) {
  rz_value *args = rzf_allocate(count * sizeof *args);
  for (size_t index = 0; index < count; index++) {
    rzf_frame frame;
    rzf_transfer(&frame, sizeof frame, true);
    size_t size = (size_t)frame.size;
    char *text = rzf_allocate(size);
    rzf_transfer(text, size, true);
    args[index] =
        (rz_value){.integer = frame.integer, .real = frame.real, .text = text, .size = size};
  }
  rz_value result = handler(args);
  for (size_t index = 0; index < count; index++) {
    free((void *)args[index].text);
  }
  free(args);
  rzf_frame reply = {RZF_RESULT, result.integer, result.real, (int64_t)result.size};
  rzf_transfer(&reply, sizeof reply, false);
  rzf_transfer((void *)result.text, result.size, false);
}

int main(void) {
  rzf_helper_prepare();
  bool is_event_wanted = false;
  for (;;) {
    rzf_event event;
    if (is_event_wanted && rzf_queue_take(&event)) {
      rzf_frame sent = {event.channel, event.integer, event.real, 0};
      rzf_transfer(&sent, sizeof sent, false);
      is_event_wanted = false;
    }
    if (is_event_wanted && !rzf_wait_for_either()) {
      continue;
    }
    rzf_frame request;
    rzf_transfer(&request, sizeof request, true);
    if (request.subject == RZF_TAKE) {
      is_event_wanted = true;
    } else if (request.subject == RZF_CLOSE) {
      rzf_close(request.integer);
    } else {
      rzf_serve_call(rzf_handlers[request.subject], (size_t)request.integer);
    }
  }
}
