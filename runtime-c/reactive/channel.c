#include "channel.h"

#include "signals.h"

#if RZ_INSPECT
static const rz_shape rz_console_shape = {RZ_CHANNEL_INFO, "channel", "console", ""};
static const rz_shape rz_keyboard_shape = {RZ_CHANNEL_INFO, "channel", "keyboard", ""};
#endif

const rz_owner rz_standing_owners[RZ_STANDING_CHANNELS] = {&rz_channel_console.subscribers,
                                                           &rz_channel_keyboard.subscribers};

void rz_channel_start(void) {
  rz_channel_console = (rz_channel){RZ_IMMORTAL_HEADER(RZ_CHANNEL_INFO, &rz_console_shape),
                                    RZ_CONSOLE_CHANNEL, NULL, 0};
  rz_channel_keyboard = (rz_channel){RZ_IMMORTAL_HEADER(RZ_CHANNEL_INFO, &rz_keyboard_shape),
                                     RZ_KEYBOARD_CHANNEL, NULL, 0};
}

rz_ref rz_channel_open(const rz_shape *shape, rz_address address, rz_place place) {
  rz_stack_check();
  /* The world needs the pointer before it is known that there will be a cell to count. */
  rz_channel *channel = rz_pool_take(sizeof(rz_channel) / sizeof(rz_word));
  const char *failure = NULL;
  channel->number = rz_world_open(address, &channel->subscribers, &failure);
  if (channel->number < 0) {
    rz_fail_with(place, failure);
  }
  channel->subscribers = NULL;
  channel->updated_in = 0;
  return rz_heap_adopt(&channel->cell, shape, shape->info);
}

void rz_channel_close(rz_ref channel) {
  rz_stack_check();
  rz_edge_detach_all(RZ_CHANNEL(channel)->subscribers);
  if (RZ_CHANNEL(channel)->number > RZ_FIRST_OWN_CHANNEL) {
    rz_world_close_channel(RZ_CHANNEL(channel)->number);
  }
}
