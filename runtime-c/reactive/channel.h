/* Channels, and the event of the step that is running. */
#ifndef RZ_CHANNEL_H
#define RZ_CHANNEL_H

#include "../failure.h"
#include "../heap/heap.h"
#include "edge.h"

typedef struct {
  rz_cell cell;
  int64_t number; /* the world's */
  rz_edge *subscribers;
} rz_channel;

#define RZ_CHANNEL(value) ((rz_channel *)(value))

enum { RZ_NO_CHANNEL = -1 };

/* It names its channel by number, as the channel may close during the step. */
typedef struct {
  int64_t channel; /* RZ_NO_CHANNEL between steps */
  rz_word value;
  bool has_text;
} rz_channel_event;

extern rz_channel_event rz_current_event;
extern rz_channel rz_channel_console;
extern rz_channel rz_channel_keyboard;

rz_ref rz_open_timer(int64_t period_ms);
rz_ref rz_open_port(int64_t port, rz_place place);
void rz_channel_close(rz_ref channel);

/* These take what the world knows a channel by. */
rz_channel *rz_channel_find(int64_t number, void *owner);
bool rz_channel_is_waited_on(int64_t number, void *owner);

#endif
