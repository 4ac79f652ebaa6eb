#include "sent.h"

#include "../../heap/buffer.h"
#include "../signals.h"

static const rz_shape rz_own_channel_shape = RZ_OPENED_CHANNEL_SHAPE("own");

rz_ref rz_new_channel(void) {
  rz_channel *channel = RZ_CHANNEL(rz_alloc(&rz_own_channel_shape));
  channel->number = RZ_FIRST_OWN_CHANNEL - rz.sent.channels_made++;
  channel->subscribers = NULL;
  channel->updated_in = 0;
  return &channel->cell;
}

int64_t rz_send_event(rz_ref channel, rz_word value, int64_t is_ref) {
  rz_sent_event event = {channel, value, is_ref != 0};
  rz_buffer_add(&rz.sent.queue, &event, sizeof event);
  return 0;
}

rz_sent_event rz_sent_take(void) {
  rz_buffer *queue = &rz.sent.queue;
  rz_sent_event event;
  memcpy(&event, queue->bytes + rz.sent.taken_bytes, sizeof event);
  rz.sent.taken_bytes += sizeof event;
  /* Moving no more than was taken keeps the cost of an event constant on average. */
  if (rz.sent.taken_bytes >= queue->size - rz.sent.taken_bytes) {
    queue->size -= rz.sent.taken_bytes;
    memmove(queue->bytes, queue->bytes + rz.sent.taken_bytes, queue->size);
    rz.sent.taken_bytes = 0;
  }
  return event;
}

void rz_sent_stop(void) {
  while (rz_sent_is_waiting()) {
    rz_sent_event event = rz_sent_take();
    if (event.is_ref) {
      rz_dec(event.value.ref);
    }
    rz_dec_cell(event.channel);
  }
  rz_buffer_free(&rz.sent.queue);
}
