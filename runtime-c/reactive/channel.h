/* Channels, and the event of the step that is running. */
#ifndef RZ_CHANNEL_H
#define RZ_CHANNEL_H

#include "../failure.h"
#include "../heap/heap.h"
#include "edge.h"

#define RZ_CHANNEL(value) ((rz_channel *)(value))

#define RZ_CHANNEL_INFO RZ_INFO(RZ_TAG_CHANNEL, RZ_WORDS_OF(rz_channel), RZ_LAYOUT_CHANNEL)
#define RZ_OPENED_CHANNEL_SHAPE(name)                                                              \
  { RZ_CHANNEL_INFO | RZ_REACTIVE, "channel", name, "" }

enum { RZ_NO_CHANNEL = -1 };

#define rz_channel_console (rz.standard_channels[RZ_CONSOLE_CHANNEL])
#define rz_channel_keyboard (rz.standard_channels[RZ_KEYBOARD_CHANNEL])

/* Makes those two. */
void rz_channel_start(void);

/* The generated program wraps this as `rz_open_NAME`, for each row that it opens. */
rz_ref rz_channel_open(const rz_shape *shape, rz_address address, rz_place place);
void rz_channel_close(rz_ref channel);

RZ_INLINE rz_channel *rz_channel_of(rz_owner owner) {
  return (rz_channel *)((uintptr_t)owner - offsetof(rz_channel, subscribers));
}

#endif
