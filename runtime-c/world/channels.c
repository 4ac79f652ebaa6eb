#include "channels.h"

#include "../platform/posix/base.h"
#include "record.h"
#include "timers.h"

#include <stdlib.h>

typedef struct {
  int64_t number;
  void *owner;
  rzw_timer *timer; /* a timer's */
  int port;         /* a port's; a closed channel has neither */
} rzw_channel;

/* Sorted by number. Closed entries stay until they are the majority. */
typedef struct {
  rzw_channel *items;
  size_t count;
  size_t capacity;
  size_t closed;
  size_t witness; /* the entry last found to be waited on, which is tried first */
} rzw_channel_table;

uint64_t rzw_now;
size_t rzw_open_channels;

static int64_t rzw_next_number = RZ_KEYBOARD_CHANNEL + 1;
static rzw_channel_table rzw_timer_table;
static rzw_channel_table rzw_port_table;

/* A port's line, while it goes to the port's channels numbered from `next` to before `end`. */
static struct {
  rzw_buffer line;
  int port;
  int64_t next;
  int64_t end;
} rzw_copies;

static bool rzw_is_open(const rzw_channel *channel) {
  return channel->timer != NULL || channel->port != 0;
}

static int64_t rzw_table_add(rzw_channel_table *table, rzw_channel channel) {
  table->items = rzw_make_room(table->items, table->count, &table->capacity, sizeof channel);
  channel.number = rzw_next_number++;
  table->items[table->count++] = channel;
  rzw_open_channels++;
  return channel.number;
}

/* The index of the first entry that is not below `number`. */
static size_t rzw_table_search(const rzw_channel_table *table, int64_t number) {
  size_t low = 0;
  size_t high = table->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (table->items[middle].number < number) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static void rzw_table_compact(rzw_channel_table *table) {
  size_t kept = 0;
  for (size_t index = 0; index < table->count; index++) {
    if (rzw_is_open(&table->items[index])) {
      table->items[kept++] = table->items[index];
    }
  }
  table->count = kept;
  table->closed = 0;
}

/* Returns the entry as it was, or a closed one if the table has no such channel. */
static rzw_channel rzw_table_remove(rzw_channel_table *table, int64_t number) {
  size_t index = rzw_table_search(table, number);
  if (index == table->count || table->items[index].number != number ||
      !rzw_is_open(&table->items[index])) {
    return (rzw_channel){0};
  }
  rzw_channel removed = table->items[index];
  table->items[index] = (rzw_channel){.number = number};
  rzw_open_channels--;
  if (2 * ++table->closed > table->count) {
    rzw_table_compact(table);
  }
  return removed;
}

static bool rzw_table_is_waited_on(rzw_channel_table *table, rz_waited_on *is_waited_on) {
  for (size_t tried = 0; tried < table->count; tried++, table->witness++) {
    if (table->witness >= table->count) {
      table->witness = 0;
    }
    const rzw_channel *channel = &table->items[table->witness];
    if (rzw_is_open(channel) && is_waited_on(channel->number, channel->owner)) {
      return true;
    }
  }
  return false;
}

static void rzw_table_free(rzw_channel_table *table) {
  for (size_t index = 0; index < table->count; index++) {
    free(table->items[index].timer);
  }
  free(table->items);
  *table = (rzw_channel_table){0};
}

int64_t rz_world_open_timer(int64_t period_ms, void *owner) {
  rzw_timer *timer = rzw_resize(NULL, sizeof *timer);
  *timer = (rzw_timer){.owner = owner, .period = (uint64_t)period_ms, .opened_at = rzw_now};
  timer->due = rzw_now + timer->period;
  timer->channel = rzw_table_add(&rzw_timer_table, (rzw_channel){.owner = owner, .timer = timer});
  rzw_timers_add(timer);
  return timer->channel;
}

int64_t rzw_channels_open_port(int port, void *owner) {
  return rzw_table_add(&rzw_port_table, (rzw_channel){.owner = owner, .port = port});
}

bool rzw_port_is_open(int port) {
  for (size_t index = 0; index < rzw_port_table.count; index++) {
    if (rzw_port_table.items[index].port == port) {
      return true;
    }
  }
  return false;
}

int rzw_channels_close(int64_t channel) {
  rzw_timer *timer = rzw_table_remove(&rzw_timer_table, channel).timer;
  if (timer != NULL) {
    rzw_timers_remove(timer);
    free(timer);
    return 0;
  }
  int port = rzw_table_remove(&rzw_port_table, channel).port;
  return rzw_port_is_open(port) ? 0 : port;
}

bool rzw_any_waited_on(rz_waited_on *is_waited_on, bool input_is_open) {
  if (input_is_open &&
      (is_waited_on(RZ_CONSOLE_CHANNEL, NULL) || is_waited_on(RZ_KEYBOARD_CHANNEL, NULL))) {
    return true;
  }
  return rzw_table_is_waited_on(&rzw_port_table, is_waited_on) ||
         rzw_table_is_waited_on(&rzw_timer_table, is_waited_on);
}

void rzw_approach(uint64_t time) {
  const rzw_timer *timer = rzw_timers_first();
  if (timer != NULL && timer->due <= time) {
    time = timer->due - 1;
  }
  if (time > rzw_now) {
    rzw_now = time;
  }
}

void rzw_fire(rz_event *event) {
  const rzw_timer *timer = rzw_timers_first();
  rzw_now = timer->due;
  *event = (rz_event){.channel = timer->channel, .owner = timer->owner};
  event->time = (int64_t)(rzw_now - timer->opened_at);
  rzw_timers_postpone_first();
  rzw_record_timer(timer->channel, rzw_timers_first()->due == rzw_now);
}

bool rzw_deliver(const rzw_text *text, rz_event *event) {
  if (text->kind == RZW_PORT && !rzw_port_is_open(text->port)) {
    return false;
  }
  rzw_record_text(text);
  if (text->kind != RZW_PORT) {
    int64_t channel = text->kind == RZW_KEY ? RZ_KEYBOARD_CHANNEL : RZ_CONSOLE_CHANNEL;
    *event = (rz_event){.channel = channel, .text = text->bytes, .size = text->size};
    return true;
  }
  /* The line is copied because the step may close the port, and its clients' buffers with it. */
  rzw_copies.line.size = 0;
  rzw_buffer_append(&rzw_copies.line, text->bytes, text->size);
  rzw_copies.port = text->port;
  rzw_copies.next = 0;
  rzw_copies.end = rzw_next_number;
  return rzw_next_copy(event);
}

bool rzw_next_copy(rz_event *event) {
  if (rzw_copies.port == 0) {
    return false;
  }
  size_t index = rzw_table_search(&rzw_port_table, rzw_copies.next);
  for (; index < rzw_port_table.count; index++) {
    const rzw_channel *channel = &rzw_port_table.items[index];
    if (channel->port == rzw_copies.port && channel->number < rzw_copies.end) {
      *event = (rz_event){.channel = channel->number, .owner = channel->owner};
      event->text = rzw_copies.line.bytes;
      event->size = rzw_copies.line.size;
      rzw_copies.next = channel->number + 1;
      return true;
    }
  }
  rzw_copies.port = 0;
  return false;
}

void rzw_channels_stop(void) {
  rzw_timers_stop();
  rzw_table_free(&rzw_timer_table);
  rzw_table_free(&rzw_port_table);
  rzw_buffer_free(&rzw_copies.line);
  rzw_open_channels = 0;
}
