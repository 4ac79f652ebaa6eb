/* The open channels and the logical time. Scripted and live runs turn what happens into events
 * through these functions alone, which is why a recording replays exactly. */
#ifndef RZ_WORLD_CHANNELS_H
#define RZ_WORLD_CHANNELS_H

#include "buffer.h"
#include "timers.h"

/* A value of the row's type, for every channel that is open at the address. */
typedef struct {
  rz_address address;
  rz_value value;
} rzw_message;

static inline rz_value rzw_text_value(const char *text, size_t size) {
  return (rz_value){.type = RZ_VALUE_TEXT, .text = text, .size = size};
}

static inline bool rzw_is_same_address(rz_address a, rz_address b) {
  return a.row == b.row && a.argument == b.argument;
}

/* In milliseconds. It moves only between steps, and never past a timer that has not fired. */
extern uint64_t rzw_now;

/* Whether the run is being recorded. */
extern bool rzw_is_recording;

/* The number of open channels, without the standing ones. */
extern size_t rzw_open_channels;

int64_t rzw_channels_add(rz_address address, rz_owner owner);
bool rzw_is_open(rz_address address);

/* Returns the address, if this was the last channel that took its messages; else it has no row. */
rz_address rzw_channels_close(int64_t channel);

/* Says that nothing more will come to the channels that are open at the address, so that waiting on
 * them keeps no live run going. */
void rzw_channels_finish(rz_address address);

/* The event of `console_closed`, if it is open and has not had it. */
bool rzw_end_input(rz_event *event);

/* Whether some channel that is waited on can produce again. */
bool rzw_any_waited_on(bool input_is_open);

/* Moves time towards `time`, stopping short of the next timer. */
void rzw_approach(uint64_t time);

/* Puts the timer that fired in its new place, and records the tick. */
void rzw_after_firing(void);

/* Moves time to the next timer, which must exist, and fires it. */
RZ_INLINE void rzw_fire(rz_event *event) {
  rzw_timer *timer = rzw_timers.first;
  uint64_t due = timer->due;
  rzw_now = due;
  timer->due = due + timer->period;
  event->owner = timer->owner;
  event->value.type = RZ_VALUE_INT;
  event->value.integer = (int64_t)(due - timer->opened_at);
  if (rzw_timers.count > 1 || rzw_is_recording) {
    rzw_after_firing();
  }
}

/* Returns false for an address that is not open. Its further channels follow in `rzw_next_copy`. */
bool rzw_deliver(const rzw_message *message, rz_event *event);
bool rzw_next_copy(rz_event *event);
bool rzw_has_copies(void);

void rzw_channels_stop(void);

#endif
