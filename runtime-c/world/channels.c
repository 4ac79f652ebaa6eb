#include "channels.h"

#include "scripts/record.h"
#include "timers.h"

typedef struct {
  int64_t number;
  rz_address address; /* a closed channel has no row */
  rz_owner owner;
  rzw_timer *timer; /* a clock's */
  bool is_finished; /* kept in `rzw_numbered` only */
} rzw_channel;

typedef struct {
  rzw_channel *items;
  size_t count;
  size_t capacity;
} rzw_channel_table;

typedef bool rzw_channel_order(const rzw_channel *a, const rzw_channel *b);

uint64_t rzw_now;
size_t rzw_open_channels;

static int64_t rzw_next_number = RZ_STANDING_CHANNELS;

static const rz_address rzw_end_of_input = {.row = &rz_channel_rows[RZ_CONSOLE_CLOSED_ROW]};
static bool rzw_has_input_ended;

/* Every channel, by number. Closed entries stay until they are the majority. */
static rzw_channel_table rzw_numbered;

/* The entry of that table last found to be waited on, which is tried first. */
static size_t rzw_witness;

/* The open channels that take messages, by address and then by number. */
static rzw_channel_table rzw_addressed;

/* A message, while it goes to its address's channels numbered from `next` to before `end`. */
static struct {
  rzw_message message;
  rzw_buffer text;
  int64_t next;
  int64_t end;
} rzw_copies;

static bool rzw_by_number(const rzw_channel *a, const rzw_channel *b) {
  return a->number < b->number;
}

static bool rzw_by_address(const rzw_channel *a, const rzw_channel *b) {
  if (rzw_is_same_address(a->address, b->address)) {
    return rzw_by_number(a, b);
  }
  return a->address.row == b->address.row ? a->address.argument < b->address.argument
                                          : a->address.row < b->address.row;
}

/* The index of the first entry that is not before the key. */
static size_t rzw_table_search(const rzw_channel_table *table, rzw_channel key,
                               rzw_channel_order *is_before) {
  size_t low = 0;
  size_t high = table->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (is_before(&table->items[middle], &key)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static void rzw_table_insert(rzw_channel_table *table, size_t index, rzw_channel channel) {
  table->items = rzw_make_room(table->items, table->count, &table->capacity, sizeof channel);
  rzw_channel *place = &table->items[index];
  memmove(place + 1, place, (table->count++ - index) * sizeof channel);
  *place = channel;
}

static void rzw_table_remove(rzw_channel_table *table, size_t index) {
  rzw_channel *place = &table->items[index];
  memmove(place, place + 1, (--table->count - index) * sizeof *place);
}

static void rzw_forget_closed(void) {
  size_t kept = 0;
  for (size_t index = 0; index < rzw_numbered.count; index++) {
    if (rzw_numbered.items[index].address.row != NULL) {
      rzw_numbered.items[kept++] = rzw_numbered.items[index];
    }
  }
  rzw_numbered.count = kept;
}

/* The address's first channel from that number on, or NULL. */
static const rzw_channel *rzw_channel_at(rz_address address, int64_t number) {
  rzw_channel key = {.number = number, .address = address};
  size_t index = rzw_table_search(&rzw_addressed, key, rzw_by_address);
  bool is_found = index < rzw_addressed.count &&
                  rzw_is_same_address(rzw_addressed.items[index].address, address);
  return is_found ? &rzw_addressed.items[index] : NULL;
}

static rzw_timer *rzw_start_timer(const rzw_channel *channel) {
  rzw_timer *timer = rzw_resize(NULL, sizeof *timer);
  *timer = (rzw_timer){.channel = channel->number, .owner = channel->owner, .opened_at = rzw_now};
  timer->period = (uint64_t)channel->address.argument;
  timer->due = rzw_now + timer->period;
  rzw_timers_add(timer);
  return timer;
}

int64_t rzw_channels_add(rz_address address, rz_owner owner) {
  rzw_channel channel = {.number = rzw_next_number++, .address = address, .owner = owner};
  channel.is_finished = address.row == rzw_end_of_input.row && rzw_has_input_ended;
  if (address.row->is_clock) {
    channel.timer = rzw_start_timer(&channel);
  } else {
    size_t index = rzw_table_search(&rzw_addressed, channel, rzw_by_address);
    rzw_table_insert(&rzw_addressed, index, channel);
  }
  rzw_table_insert(&rzw_numbered, rzw_numbered.count, channel);
  rzw_open_channels++;
  return channel.number;
}

bool rzw_is_open(rz_address address) {
  return address.row->is_standing || rzw_channel_at(address, 0) != NULL;
}

rz_address rzw_channels_close(int64_t number) {
  size_t index = rzw_table_search(&rzw_numbered, (rzw_channel){.number = number}, rzw_by_number);
  if (index == rzw_numbered.count || rzw_numbered.items[index].number != number ||
      rzw_numbered.items[index].address.row == NULL) {
    return (rz_address){0};
  }
  rzw_channel closed = rzw_numbered.items[index];
  rzw_numbered.items[index] = (rzw_channel){.number = number};
  if (2 * --rzw_open_channels < rzw_numbered.count) {
    rzw_forget_closed();
  }
  if (closed.timer != NULL) {
    rzw_timers_remove(closed.timer);
    rzw_free(closed.timer);
    return (rz_address){0};
  }
  rzw_table_remove(&rzw_addressed, rzw_table_search(&rzw_addressed, closed, rzw_by_address));
  return rzw_is_open(closed.address) ? (rz_address){0} : closed.address;
}

void rzw_channels_finish(rz_address address) {
  for (const rzw_channel *channel = rzw_channel_at(address, 0); channel != NULL;
       channel = rzw_channel_at(address, channel->number + 1)) {
    rzw_numbered.items[rzw_table_search(&rzw_numbered, *channel, rzw_by_number)].is_finished = true;
  }
}

bool rzw_end_input(rz_event *event) {
  return !rzw_has_input_ended && rzw_deliver(&(rzw_message){.address = rzw_end_of_input}, event);
}

bool rzw_has_copies(void) {
  return rzw_copies.end != 0;
}

bool rzw_any_waited_on(bool input_is_open) {
  for (int64_t number = 0; input_is_open && number < RZ_STANDING_CHANNELS; number++) {
    if (rzw_is_waited_on(rz_standing_owners[number])) {
      return true;
    }
  }
  for (size_t tried = 0; tried < rzw_numbered.count; tried++, rzw_witness++) {
    if (rzw_witness >= rzw_numbered.count) {
      rzw_witness = 0;
    }
    const rzw_channel *channel = &rzw_numbered.items[rzw_witness];
    bool can_produce = channel->address.row != NULL && (!channel->is_finished || rzw_has_copies());
    if (can_produce && rzw_is_waited_on(channel->owner)) {
      return true;
    }
  }
  return false;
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

void rzw_after_firing(void) {
  rzw_timer *timer = rzw_timers.first;
  rzw_timers_settle(timer);
  rzw_record_timer(timer->channel, rzw_timers_first()->due == rzw_now);
}

bool rzw_deliver(const rzw_message *message, rz_event *event) {
  const rz_channel_row *row = message->address.row;
  if (!rzw_is_open(message->address)) {
    return false;
  }
  rzw_record_message(message);
  if (row == rzw_end_of_input.row) {
    rzw_has_input_ended = true;
    rzw_channels_finish(message->address);
  }
  if (row->is_standing) {
    *event = (rz_event){rz_standing_owners[row - rz_channel_rows], message->value};
    return true;
  }
  rzw_copies.message = *message;
  if (row->type == RZ_TYPE_STRING) {
    /* The step may close the address, and with it the buffer that the text is in. */
    rzw_copies.text.size = 0;
    rzw_buffer_append(&rzw_copies.text, message->value.text, message->value.size);
    rzw_copies.message.value.text = rzw_copies.text.bytes;
  }
  rzw_copies.next = 0;
  rzw_copies.end = rzw_next_number;
  return rzw_next_copy(event);
}

bool rzw_next_copy(rz_event *event) {
  if (rzw_copies.end == 0) {
    return false;
  }
  const rzw_channel *channel = rzw_channel_at(rzw_copies.message.address, rzw_copies.next);
  if (channel == NULL || channel->number >= rzw_copies.end) {
    rzw_copies.end = 0;
    return false;
  }
  *event = (rz_event){channel->owner, rzw_copies.message.value};
  rzw_copies.next = channel->number + 1;
  return true;
}

void rzw_channels_stop(void) {
  rzw_timers_stop();
  for (size_t index = 0; index < rzw_numbered.count; index++) {
    rzw_free(rzw_numbered.items[index].timer);
  }
  rzw_free(rzw_numbered.items);
  rzw_free(rzw_addressed.items);
  rzw_buffer_free(&rzw_copies.text);
  rzw_numbered = rzw_addressed = (rzw_channel_table){0};
  rzw_open_channels = 0;
}
