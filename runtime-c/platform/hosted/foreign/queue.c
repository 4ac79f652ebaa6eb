#include "queue.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Senders draw numbered tickets. A place's `turn` is the first ticket of the lap that may fill it,
 * and one more once it is filled. So all zeros is an empty queue, and C may send before `main`. */
static struct {
  struct {
    atomic_size_t turn;
    rzf_event event;
  } places[RZF_QUEUE_SIZE];
  atomic_size_t next_ticket;
  size_t next_taken;
  atomic_bool is_watched;
  bool has_pipe;
  int pipe[2]; /* never closed, since a thread may send until the process ends */
} rzf_queue;

static size_t rzf_lap_of(size_t ticket) {
  return ticket - ticket % RZF_QUEUE_SIZE;
}

static bool rzf_draw_ticket(size_t *ticket) {
  *ticket = atomic_load(&rzf_queue.next_ticket);
  for (;;) {
    size_t turn = atomic_load(&rzf_queue.places[*ticket % RZF_QUEUE_SIZE].turn);
    if ((ptrdiff_t)(turn - rzf_lap_of(*ticket)) < 0) {
      return false;
    }
    /* If the place is past this lap, the ticket is stale and the exchange fetches a newer one. */
    if (atomic_compare_exchange_weak(&rzf_queue.next_ticket, ticket, *ticket + 1)) {
      return true;
    }
  }
}

bool rzf_queue_send(rzf_event event) {
  size_t ticket;
  if (!rzf_draw_ticket(&ticket)) {
    return false;
  }
  rzf_queue.places[ticket % RZF_QUEUE_SIZE].event = event;
  atomic_store(&rzf_queue.places[ticket % RZF_QUEUE_SIZE].turn, rzf_lap_of(ticket) + 1);
  if (atomic_exchange(&rzf_queue.is_watched, false)) {
    int error = errno;
    /* This fails only if the pipe is full, and then it is readable already. */
    ssize_t written = write(rzf_queue.pipe[1], "", 1);
    (void)written;
    errno = error;
  }
  return true;
}

bool rzf_queue_is_ready(void) {
  size_t ticket = rzf_queue.next_taken;
  return atomic_load(&rzf_queue.places[ticket % RZF_QUEUE_SIZE].turn) == rzf_lap_of(ticket) + 1;
}

bool rzf_queue_take(rzf_event *event) {
  if (!rzf_queue_is_ready()) {
    return false;
  }
  size_t ticket = rzf_queue.next_taken++;
  size_t place = ticket % RZF_QUEUE_SIZE;
  *event = rzf_queue.places[place].event;
  atomic_store(&rzf_queue.places[place].turn, rzf_lap_of(ticket) + RZF_QUEUE_SIZE);
  return true;
}

int rzf_queue_watch(void) {
  if (!rzf_queue.has_pipe) {
    if (pipe(rzf_queue.pipe) != 0) {
      perror("rizzo: error: cannot wait for events from C");
      exit(EXIT_FAILURE);
    }
    for (int end = 0; end < 2; end++) {
      fcntl(rzf_queue.pipe[end], F_SETFL, O_NONBLOCK);
      fcntl(rzf_queue.pipe[end], F_SETFD, FD_CLOEXEC);
    }
    rzf_queue.has_pipe = true;
  }
  atomic_store(&rzf_queue.is_watched, true);
  return rzf_queue.pipe[0];
}

void rzf_queue_woken(void) {
  char bytes[64];
  while (read(rzf_queue.pipe[0], bytes, sizeof bytes) > 0) {
  }
}
