#include "live.h"

#include "../../heap/idle.h"
#include "../../world/drivers.h"
#include "../../world/scripts/record.h"
#include "../../world/timers.h"
#include "base.h"
#include "interrupt.h"
#include "output.h"
#include "poll.h"
#include "sockets/connect.h"
#include "sockets/listen.h"
#include "sources.h"

#include <limits.h>

enum {
  RZW_POLL_INTERVAL_MS = 2,       /* while busy, how often to look for new input */
  RZW_RELEASE_INTERVAL_MS = 1000, /* a page that stays empty this long goes back to the system */
  RZW_BURST_LINES = 32, /* lines between looks at the clock, if only the console is open */
};

/* Times are real milliseconds since the first event was asked for. */
static struct {
  bool has_begun;
  uint64_t origin;
  uint64_t polled_at;
  uint64_t flushed_at;
  uint64_t released_at;
  bool is_contended;
  bool is_timers_turn;
  bool is_drivers_turn;
  uint64_t turn_began_at;
  int burst_lines;
} rzw_live;

static uint64_t rzw_real_time(void) {
  uint64_t time = rzw_monotonic_ms();
  if (!rzw_live.has_begun) {
    rzw_live.origin = time;
  }
  rzw_live.has_begun = true;
  return time - rzw_live.origin;
}

/* The recording goes first, so that it covers whatever has been seen. */
static void rzw_flush_all(uint64_t time) {
  rzw_record_flush();
  rzw_output_flush();
  rzw_connect_flush();
  rzw_drivers_flush();
  rzw_live.flushed_at = time;
}

static int rzw_sooner(int a_ms, int b_ms) {
  return a_ms < 0 || (b_ms >= 0 && b_ms < a_ms) ? b_ms : a_ms;
}

/* Gives the time after which more memory may be released, or -1. */
static int rzw_release_memory(void) {
  if (!rz_pages_are_spare()) {
    return -1;
  }
  uint64_t time = rzw_real_time();
  if (time - rzw_live.released_at >= RZW_RELEASE_INTERVAL_MS) {
    rz_pages_release_idle();
    rzw_live.released_at = time;
  }
  return (int)(rzw_live.released_at + RZW_RELEASE_INTERVAL_MS - time);
}

static void rzw_look_outside(int timeout_ms) {
  timeout_ms = rzw_sooner(timeout_ms, rzw_release_memory());
  rzw_poll_add(rzw_interrupt_descriptor(), RZW_READABLE, NULL, NULL);
  timeout_ms = rzw_sooner(timeout_ms, rzw_sources_poll());
  timeout_ms = rzw_sooner(timeout_ms, rzw_listen_poll());
  timeout_ms = rzw_sooner(timeout_ms, rzw_connect_poll());
  timeout_ms = rzw_sooner(timeout_ms, rzw_drivers_poll());
  rzw_poll_wait(rzw_interruption != 0 || rzw_drivers_are_ready() ? 0 : timeout_ms);
  rzw_sources_release_escape();
  rzw_live.polled_at = rzw_real_time();
}

static int rzw_time_until(const rzw_timer *timer) {
  if (timer == NULL) {
    return -1;
  }
  uint64_t time = rzw_real_time();
  uint64_t wait = timer->due > time ? timer->due - time : 0;
  return wait > INT_MAX ? INT_MAX : (int)wait;
}

static bool rzw_input_is_ready(void) {
  return rzw_sources_are_ready() || rzw_drivers_are_ready();
}

/* A due timer goes before input. If the timers cannot catch up, the two take turns. */
static bool rzw_timer_goes_first(bool timer_is_due, uint64_t time) {
  bool was_contended = rzw_live.is_contended;
  rzw_live.is_contended = timer_is_due && rzw_input_is_ready();
  if (!rzw_live.is_contended) {
    return timer_is_due;
  }
  if (!was_contended || time - rzw_live.turn_began_at >= RZW_TURN_MS) {
    rzw_live.is_timers_turn = !was_contended || !rzw_live.is_timers_turn;
    rzw_live.turn_began_at = time;
  }
  return rzw_live.is_timers_turn;
}

static rzw_input_result rzw_next_input(uint64_t time, rz_event *event) {
  rzw_message message;
  rzw_live.is_drivers_turn = !rzw_live.is_drivers_turn;
  if (!rzw_sources_are_ready() || (rzw_live.is_drivers_turn && rzw_drivers_are_ready())) {
    if (!rzw_drivers_next(&message)) {
      return RZW_INPUT_NONE;
    }
    rzw_approach(time);
    return rzw_deliver(&message, event) ? RZW_INPUT_EVENT : RZW_INPUT_NONE;
  }
  rzw_input_result result = rzw_sources_next(&message);
  if (result != RZW_INPUT_EVENT) {
    return result;
  }
  rzw_approach(time);
  rzw_deliver(&message, event);
  if (message.address.row == &rz_channel_rows[RZ_CONSOLE_CHANNEL] &&
      !rzw_standard_input.gives_keys) {
    rzw_live.burst_lines = RZW_BURST_LINES;
  }
  return result;
}

/* Gives an event if one is ready. If not, it may wait, and what can produce may have changed. */
static rzw_input_result rzw_try_event(rz_event *event) {
  const rzw_timer *timer = rzw_timers_first();
  /* Nothing comes between timers that are due together. */
  if (timer == NULL || timer->due > rzw_now) {
    if (rzw_input_is_exhausted(&rzw_standard_input) && rzw_end_input(event)) {
      return RZW_INPUT_EVENT;
    }
    uint64_t time = rzw_real_time();
    bool timer_is_due = timer != NULL && timer->due <= time;
    if (!timer_is_due && !rzw_input_is_ready()) {
      rzw_flush_all(time);
      rzw_look_outside(rzw_time_until(timer));
      return RZW_INPUT_NONE;
    }
    if (time - rzw_live.flushed_at >= RZW_FLUSH_INTERVAL_MS) {
      rzw_flush_all(time);
    }
    if (time - rzw_live.polled_at >= RZW_POLL_INTERVAL_MS) {
      rzw_look_outside(0);
    }
    if (!rzw_timer_goes_first(timer_is_due, time)) {
      return rzw_next_input(time, event);
    }
  }
  rzw_fire(event);
  return RZW_INPUT_EVENT;
}

static bool rzw_next_of_any(rz_event *event, const char **failure) {
  rzw_live.burst_lines = 0;
  while (rzw_any_waited_on(!rzw_input_is_exhausted(&rzw_standard_input))) {
    if (rzw_has_copies()) {
      if (rzw_next_copy(event)) {
        return true;
      }
      continue;
    }
    rzw_heed_interruption();
    rzw_input_result result = rzw_try_event(event);
    if (result == RZW_INPUT_TOO_LONG) {
      *failure = RZW_LINE_TOO_LONG;
    }
    if (result != RZW_INPUT_NONE) {
      return result == RZW_INPUT_EVENT;
    }
  }
  rzw_flush_all(rzw_real_time());
  return false;
}

bool rzw_live_next(rz_event *event, const char **failure) {
  /* With nothing else open, the next console line needs no look at the clock or the queue. */
  rz_value *line = &event->value;
  rz_owner console = rz_standing_owners[RZ_CONSOLE_CHANNEL];
  if (rzw_live.burst_lines-- > 0 && rzw_open_channels == 0 && rzw_interruption == 0 &&
      rzw_is_waited_on(console) &&
      rzw_input_take_line(&rzw_standard_input, &line->text, &line->size)) {
    event->owner = console;
    line->type = RZ_VALUE_TEXT;
    if (rzw_is_recording) {
      rzw_record_message(&(rzw_message){{.row = &rz_channel_rows[RZ_CONSOLE_CHANNEL]}, *line});
    }
    return true;
  }
  return rzw_next_of_any(event, failure);
}
