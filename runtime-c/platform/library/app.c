/* The calls of a library's host. The compiler puts the library's name in place of `app`. */
#include "../../core.h"
#include "../../program.h"
#include "../../world/keys.h"
#include "../../world/scripts/record.h"
#include "arena.h"
#include "escape.h"
#include "handles.h"
#include "host.h"

enum {
  RZ_DEFAULT_STACK_KIB = 64,
  /* For the frames below the last check. */
  RZ_STACK_RESERVE = 80 * sizeof(void *)
};

rz_host_state rz_host;

/* Once a run is over, nothing reads its cells again. They are not freed one by one, since a failure
 * may have left them half changed. */
static void rz_host_end_call(void) {
#if RZ_HAS_HANDLES
  if (rz_host.status != APP_OK) {
    rz_handles_stop();
  }
#endif
#if RZ_RECORDABLE
  rzw_record_flush();
#endif
  rz_host.is_busy = false;
}

/* The limit moves with the host's own depth, which may differ from call to call. */
static app_status rz_host_run(rz_action *action, const void *argument) {
  if (rz_host.is_busy) {
    return APP_BUSY;
  }
  if (!rz_host.is_started) {
    return APP_NOT_STARTED;
  }
  if (rz_host.status == APP_OK) {
    uintptr_t top = (uintptr_t)__builtin_frame_address(0);
    size_t size = rz_host.config.stack_size;
    rz.stack_limit = size < top ? top - size + RZ_STACK_RESERVE : RZ_STACK_RESERVE;
    rz_host.is_busy = true;
    rz_escape_guard(action, argument);
    rz_host_end_call();
  }
  return rz_host.status;
}

void rz_host_enter(const rz_place *place) {
  if (place != NULL) {
    rz_host.place = place;
  }
  rz_stack_check();
}

/* An error that has no place of its own is put at the user's function that was entered last. */
void rz_platform_fail(const rz_error *error) {
  rz_place place = error->place;
  const char *message = error->message;
  if (error->cause == RZ_CAUSE_PROGRAM) {
    rz_buffer_add(&rz.failure, "", 1);
    message = rz.failure.bytes;
    rz_host.status = APP_RUNTIME_ERROR;
  } else {
    place = *rz_host.place;
    rz_host.status = error->cause == RZ_CAUSE_STACK ? APP_STACK_OVERFLOW : APP_OUT_OF_MEMORY;
  }
  rz_host.error = (app_error){place.file, place.line, place.column, message};
  rz_escape();
}

/* The frames of `main` are left behind, and what they hold stays alive. The compiler has made sure
 * that nothing which follows the loop could be seen. */
int64_t rz_event_loop(rz_place place) {
  rz_core_begin_loop(place);
  rz.pending.floor = UINTPTR_MAX;
  rz_escape();
}

/* Takes the steps that the program has sent itself, and says whether it waits for more. */
static bool rz_host_settle(void) {
  while (!rz_core_wants_to_quit() && rz_core_step_sent()) {
  }
  if (rz_core_wants_to_quit() || !rz_sources_any_waited_on()) {
    rz_host.status = APP_FINISHED;
  }
  return rz_host.status == APP_OK;
}

static bool rz_host_step(rz_owner owner, const rz_value *value) {
  rz_core_step(rz_channel_of(owner), value);
  return rz_host_settle();
}

static void rz_host_run_main(const void *unused) {
  (void)unused;
#if RZ_RECORDABLE
  if (rz_host.config.record != NULL) {
    rzw_record_start(NULL, rz_host.config.seed);
  }
#endif
  rz_core_start(&(rz_core_options){
      .seed = rz_host.config.seed,
      .stack_limit = rz.stack_limit,
  });
  rz_host.status = APP_FINISHED;
}

static void rz_host_enter_loop(const void *unused) {
  (void)unused;
  rz_host_settle();
}

app_status app_start(const app_config *config) {
  if (config == NULL || config->memory == NULL) {
    return APP_BAD_ARGUMENT;
  }
  if (app_stop() == APP_BUSY) {
    return APP_BUSY;
  }
  rz_host.config = *config;
  if (config->stack_size == 0) {
    rz_host.config.stack_size = (size_t)RZ_DEFAULT_STACK_KIB * 1024;
  }
  rz_host.place = &rz_program.place;
  rz_host.is_started = true;
  uint64_t limit = rz_program.heap_limit;
  bool is_capped = limit != 0 && limit < config->memory_size;
  rz_arena_start(config->memory, is_capped ? (size_t)limit : config->memory_size);
  rz_host_run(rz_host_run_main, NULL);
  return rz_host_run(rz_host_enter_loop, NULL);
}

static void rz_host_deliver_standing(const void *argument) {
  const rzw_message *message = argument;
#if RZ_RECORDABLE
  rzw_record_message(message);
#endif
  rz_host_step(rz_standing_owners[message->address.row - rz_channel_rows], &message->value);
}

/* Each channel of the row that is open now gets a step. The input ends only after the last. */
static void rz_host_deliver(const void *argument) {
  const rzw_message *message = argument;
  const rz_channel_row *row = message->address.row;
  bool ends_input = row == &rz_channel_rows[RZ_CONSOLE_CLOSED_ROW];
  const rz_source *source = rz_sources_find(row, 0);
  if (source == NULL || (ends_input && rz_host.sources.has_input_ended)) {
    return;
  }
#if RZ_RECORDABLE
  rzw_record_message(message);
#endif
  int64_t end = RZ_STANDING_CHANNELS + rz_host.sources.opened;
  while (source != NULL && source->number < end) {
    int64_t number = source->number;
    if (!rz_host_step(source->owner, &message->value)) {
      return;
    }
    source = rz_sources_find(row, number + 1);
  }
  rz_host.sources.has_input_ended |= ends_input;
  rz_host_settle();
}

RZ_INLINE app_status rz_host_send(size_t row, rz_value value) {
  return rz_host_run(rz_host_deliver, &(rzw_message){{.row = &rz_channel_rows[row]}, value});
}

static app_status rz_host_send_text(size_t row, const char *text, size_t size) {
  if (text == NULL && size != 0) {
    return APP_BAD_ARGUMENT;
  }
  rzw_message message = {{.row = &rz_channel_rows[row]}, rzw_text_value(text, size)};
  return rz_host_run(rz_host_deliver_standing, &message);
}

static app_status rz_host_send_key(size_t row, const char *text, size_t size) {
  bool is_key = text != NULL && size != 0 && rzw_is_key(text, size);
  return is_key ? rz_host_send_text(row, text, size) : APP_BAD_ARGUMENT;
}

static void rz_host_pass_time(const void *argument) {
  const int64_t *milliseconds = argument;
  uint64_t end = rzw_now + (uint64_t)*milliseconds;
  while (rz_host.sources.clocks != NULL && rz_host.sources.clocks->due <= end) {
    rz_event event;
    rz_sources_fire(&event);
    if (!rz_host_step(event.owner, &event.value)) {
      return;
    }
  }
  rzw_now = end;
}

app_status app_advance(int64_t milliseconds) {
  if (milliseconds < 0 || milliseconds > INT64_MAX - (int64_t)rzw_now) {
    return APP_BAD_ARGUMENT;
  }
  return rz_host_run(rz_host_pass_time, &milliseconds);
}

int64_t app_next_deadline(void) {
  const rz_source *clock = rz_host.sources.clocks;
  return clock == NULL || rz_host.status != APP_OK ? -1 : (int64_t)(clock->due - rzw_now);
}

app_status app_stop(void) {
  if (rz_host.is_busy) {
    return APP_BUSY;
  }
  if (!rz_host.is_started) {
    return APP_NOT_STARTED;
  }
  rz_host.is_busy = true;
  rz_host.status = APP_FINISHED;
  rz_host_end_call();
#if RZ_RECORDABLE
  rzw_record_finish();
#endif
  rzw_now = 0;
  memset(&rz, 0, sizeof rz);
  memset(&rz_host, 0, sizeof rz_host);
  return APP_OK;
}

const app_error *app_last_error(void) {
  return rz_host.error.message != NULL ? &rz_host.error : NULL;
}

size_t app_memory_used(void) {
  return rz_host.is_started ? rz_arena_used() : 0;
}

size_t app_memory_peak(void) {
  return rz_arena_peak();
}
