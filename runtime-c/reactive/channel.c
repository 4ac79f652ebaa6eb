#include "channel.h"

#include "signals.h"

#define RZ_CHANNEL_INFO RZ_INFO(RZ_TAG_CHANNEL, RZ_WORDS_OF(rz_channel), RZ_LAYOUT_CHANNEL)

static const rz_shape rz_timer_shape = {RZ_CHANNEL_INFO | RZ_REACTIVE, "channel", "timer", ""};
static const rz_shape rz_port_shape = {RZ_CHANNEL_INFO | RZ_REACTIVE, "channel", "port", ""};
#if RZ_INSPECT
static const rz_shape rz_console_shape = {RZ_CHANNEL_INFO, "channel", "console", ""};
static const rz_shape rz_keyboard_shape = {RZ_CHANNEL_INFO, "channel", "keyboard", ""};
#endif

void rz_channel_start(void) {
  rz_channel_console = (rz_channel){RZ_IMMORTAL_HEADER(RZ_CHANNEL_INFO, &rz_console_shape),
                                    RZ_CONSOLE_CHANNEL, NULL};
  rz_channel_keyboard = (rz_channel){RZ_IMMORTAL_HEADER(RZ_CHANNEL_INFO, &rz_keyboard_shape),
                                     RZ_KEYBOARD_CHANNEL, NULL};
}

/* The world needs the address before it is known that there will be a cell to count. */
static rz_channel *rz_channel_reserve(void) {
  rz_stack_check();
  return rz_pool_take(sizeof(rz_channel) / sizeof(rz_word));
}

static rz_ref rz_channel_make(rz_channel *channel, const rz_shape *shape, int64_t number) {
  channel->number = number;
  channel->subscribers = NULL;
  return rz_heap_adopt(&channel->cell, shape, shape->info);
}

rz_ref rz_open_timer(int64_t period_ms) {
  rz_channel *channel = rz_channel_reserve();
  return rz_channel_make(channel, &rz_timer_shape, rz_world_open_timer(period_ms, channel));
}

rz_ref rz_open_port(int64_t port, rz_place place) {
  rz_channel *channel = rz_channel_reserve();
  const char *failure = NULL;
  int64_t number = rz_world_open_port((int)port, channel, &failure);
  if (number < 0) {
    rz_fail_with(place, failure);
  }
  return rz_channel_make(channel, &rz_port_shape, number);
}

void rz_channel_close(rz_ref channel) {
  rz_stack_check();
  rz_edge_detach_all(RZ_CHANNEL(channel)->subscribers);
  rz_world_close_channel(RZ_CHANNEL(channel)->number);
}

rz_channel *rz_channel_find(int64_t number, void *owner) {
  if (owner != NULL) {
    return owner;
  }
  return number == RZ_CONSOLE_CHANNEL ? &rz_channel_console : &rz_channel_keyboard;
}

bool rz_channel_is_waited_on(int64_t number, void *owner) {
  return rz_channel_find(number, owner)->subscribers != NULL;
}
