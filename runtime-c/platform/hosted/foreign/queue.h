/* The events that C sends: a bounded queue with any number of senders and one taker. */
#ifndef RZ_FOREIGN_QUEUE_H
#define RZ_FOREIGN_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { RZF_QUEUE_SIZE = 1024 };

typedef struct {
  int channel; /* an index of `rzf_channel_names` */
  int64_t integer;
  double real;
} rzf_event;

/* Takes no lock and allocates nothing, so any thread or signal handler may call it. False if full.
 */
bool rzf_queue_send(rzf_event event);

bool rzf_queue_is_ready(void);
bool rzf_queue_take(rzf_event *event);

/* Gives the descriptor of the bell, which the next send rings. Look at the queue again before
 * waiting. */
int rzf_queue_watch(void);

#endif
