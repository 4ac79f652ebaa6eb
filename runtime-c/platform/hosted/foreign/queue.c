#include "queue.h"

#include "bell.h"

#include <stdatomic.h>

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
    rzf_bell_ring();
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
  int descriptor = rzf_bell_descriptor();
  atomic_store(&rzf_queue.is_watched, true);
  return descriptor;
}
