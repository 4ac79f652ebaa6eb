/* The program's own channels, and the events that it has sent and that await their steps. */
#ifndef RZ_SENT_H
#define RZ_SENT_H

#include "../channel.h"

/* It owns its channel and its value. */
typedef struct {
  rz_ref channel;
  rz_word value;
  bool is_ref;
} rz_sent_event;

rz_ref rz_new_channel(void);
int64_t rz_send_event(rz_ref channel, rz_word value, int64_t is_ref);

RZ_INLINE bool rz_sent_is_waiting(void) {
  return rz.sent.queue.size != 0;
}

/* Gives the oldest event, of which there must be one. */
rz_sent_event rz_sent_take(void);

/* Drops those that are left, oldest first. */
void rz_sent_stop(void);

#endif
