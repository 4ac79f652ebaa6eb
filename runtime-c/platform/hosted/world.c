/* Starts and stops the world, and sends each call to its scripted or its live half. */
#include "../../world/world.h"

#include "../../world/channels.h"
#include "../../world/drivers.h"
#include "../../world/scripts/calls.h"
#include "../../world/scripts/record.h"
#include "../../world/scripts/script.h"
#include "base.h"
#include "interrupt.h"
#include "live.h"
#include "output.h"
#include "poll.h"
#include "sockets/connect.h"
#include "sockets/listen.h"
#include "sources.h"
#include "terminal.h"

#include <string.h>

static const rzw_driver rzw_port_driver = {.open = rzw_listen, .close = rzw_listen_close};

rz_world_options rzw_options;

static bool rzw_is_running;
static bool rzw_is_scripted;
static rzw_buffer rzw_spelt_call;

void rz_world_protect_inputs(const char *output_path, const char *events_path) {
  if (!rzw_is_regular_file(output_path)) {
    return;
  }
  const char *extension = strrchr(output_path, '.');
  bool is_source = extension != NULL && strcmp(extension, ".rizz") == 0;
  bool is_script = events_path != NULL && rzw_is_same_file(events_path, output_path);
  if (is_source || is_script) {
    rzw_fail(RZW_STATUS_BAD_FILE, "refusing to overwrite %s, which is %s", output_path,
             is_source ? "a source file" : "the event script");
  }
}

uint64_t rz_world_start(const rz_world_options *options) {
  rzw_is_running = true;
  rzw_options = *options;
  rzw_is_scripted = options->events_path != NULL;
  rzw_output_start();
  uint64_t seed = rzw_is_scripted ? rzw_script_start(options->events_path) : rzw_entropy();
  if (options->has_seed) {
    seed = options->seed;
  }
  if (options->record_path != NULL) {
    rz_world_protect_inputs(options->record_path, options->events_path);
    rzw_record_start(options->record_path, seed);
  }
  if (!rzw_is_replay) {
    rzw_drivers = rz_outside.drivers;
  }
  rzw_interrupt_start();
  if (!rzw_is_scripted) {
    rzw_sources_start();
  }
  return seed;
}

void rz_world_stop(void) {
  if (!rzw_is_running) {
    return;
  }
  rzw_is_running = false;
  rzw_terminal_restore();
  int record_error = rzw_record_finish();
  int output_error = rzw_output_finish();
  /* Our own ports close first, so that we never wait for ourselves to read. */
  rzw_listen_stop();
  rzw_drivers_stop();
  rzw_connect_stop();
  rzw_sources_stop();
  rzw_poll_stop();
  rzw_script_stop();
  rzw_buffer_free(&rzw_spelt_call);
  rzw_channels_stop();
  rzw_interrupt_stop();
  if (record_error != 0) {
    rzw_record_fail(record_error);
  }
  if (output_error != 0) {
    rzw_output_fail(output_error);
  }
}

void rzw_heed_interruption(void) {
  if (rzw_interruption != 0) {
    rz_world_stop();
  }
}

/* NULL if there is nothing to open or close. */
static const rzw_driver *rzw_driver_of(const rz_channel_row *row) {
  if (row == NULL || rzw_is_replay) {
    return NULL;
  }
  return !rzw_is_scripted && strcmp(row->name, "port") == 0 ? &rzw_port_driver : row->driver;
}

int64_t rz_world_open(rz_address address, rz_owner owner, const char **failure) {
  const rzw_driver *driver = rzw_driver_of(address.row);
  bool opens = driver != NULL && driver->open != NULL && !rzw_is_open(address);
  *failure = opens ? driver->open(address) : NULL;
  return *failure == NULL ? rzw_channels_add(address, owner) : -1;
}

void rz_world_close_channel(int64_t channel) {
  rz_address address = rzw_channels_close(channel);
  const rzw_driver *driver = rzw_driver_of(address.row);
  if (driver != NULL && driver->close != NULL) {
    driver->close(address);
  }
}

rz_value rz_world_call(const rz_call_row *row, const rz_value *args, const char **failure) {
  if (!rzw_is_replay && !rzw_is_recording) {
    return row->handler(args);
  }
  rzw_spelt_call.size = 0;
  rzw_spell_call(&rzw_spelt_call, row, args);
  rz_value result =
      rzw_is_replay ? rzw_script_result(&rzw_spelt_call, failure) : row->handler(args);
  if (rzw_is_recording && *failure == NULL) {
    rzw_record_result(&rzw_spelt_call, row->result, &result);
  }
  return result;
}

int64_t rz_world_connect(int port, const char **failure) {
  static int64_t scripted_connections;
  return rzw_is_scripted ? scripted_connections++ : rzw_connect(port, failure);
}

void rz_world_send(int64_t connection, const char *bytes, size_t size) {
  if (!rzw_is_scripted) {
    rzw_connect_send(connection, bytes, size);
  }
}

void rz_world_disconnect(int64_t connection) {
  if (!rzw_is_scripted) {
    rzw_connect_finish(connection);
  }
}

static RZ_NOINLINE bool rzw_next_after_drivers(rz_event *event, const char **failure) {
  rzw_drivers_end_step();
  return rzw_is_scripted ? rzw_script_next(event) : rzw_live_next(event, failure);
}

/* Every way out is a tail call, so that this saves no register. */
bool rz_world_next_event(rz_event *event, const char **failure) {
  if (*rzw_drivers != NULL || rzw_interruption != 0) {
    return rzw_next_after_drivers(event, failure);
  }
  return rzw_is_scripted ? rzw_script_next_uninterrupted(event) : rzw_live_next(event, failure);
}
