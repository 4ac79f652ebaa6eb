#include "sources.h"

#include "base.h"
#include "poll.h"
#include "terminal.h"

#include <stdio.h>
#include <stdlib.h>

enum {
  RZW_STDIN_READ_BYTES = 64 * 1024,
  RZW_CLIENT_READ_BYTES = 16 * 1024,
};

typedef struct rzw_source {
  int descriptor;
  rz_address address; /* standard input has no row */
  rzw_input *input;
  bool is_queued;
  struct rzw_source *next_queued;
} rzw_source;

typedef struct {
  rzw_source source;
  rzw_input input;
} rzw_client;

rzw_input rzw_standard_input;
static rzw_source rzw_stdin_source = {.descriptor = RZW_STDIN, .input = &rzw_standard_input};
static uint64_t rzw_escape_deadline;

static rzw_client *rzw_clients[RZW_MAX_CLIENTS];
static size_t rzw_client_count;
static bool rzw_has_refused_client;

static rzw_source *rzw_first_queued;
static rzw_source *rzw_last_queued;

static void rzw_enqueue(rzw_source *source) {
  source->is_queued = true;
  source->next_queued = NULL;
  if (rzw_first_queued == NULL) {
    rzw_first_queued = source;
  } else {
    rzw_last_queued->next_queued = source;
  }
  rzw_last_queued = source;
}

void rzw_sources_start(void) {
  bool uses_console = rz_channel_rows[RZ_CONSOLE_CHANNEL].is_held;
  bool uses_keyboard = rz_channel_rows[RZ_KEYBOARD_CHANNEL].is_held;
  rzw_standard_input.gives_lines = uses_console;
  rzw_standard_input.gives_keys = uses_keyboard;
  rzw_standard_input.is_typed = uses_keyboard && rzw_terminal_take();
  rzw_standard_input.has_ended = !uses_console && !uses_keyboard;
}

void rzw_sources_add_client(int descriptor, rz_address address) {
  if (rzw_client_count == RZW_MAX_CLIENTS) {
    if (!rzw_has_refused_client) {
      fprintf(stderr, "rizzo: warning: refusing clients beyond %d at once\n", RZW_MAX_CLIENTS);
    }
    rzw_has_refused_client = true;
    rzw_hang_up(descriptor);
    return;
  }
  rzw_client *client = rzw_resize(NULL, sizeof *client);
  client->input = (rzw_input){.gives_lines = true};
  client->source =
      (rzw_source){.descriptor = descriptor, .address = address, .input = &client->input};
  rzw_clients[rzw_client_count++] = client;
}

/* The client must not be in the queue. */
static void rzw_drop_client(const rzw_source *source) {
  size_t index = 0;
  while (&rzw_clients[index]->source != source) {
    index++;
  }
  rzw_client *client = rzw_clients[index];
  rzw_client_count--;
  memmove(&rzw_clients[index], &rzw_clients[index + 1], (rzw_client_count - index) * sizeof client);
  rzw_hang_up(client->source.descriptor);
  rzw_input_free(&client->input);
  free(client);
}

void rzw_sources_close(rz_address address) {
  rzw_source *queued = rzw_first_queued;
  rzw_first_queued = NULL;
  while (queued != NULL) {
    rzw_source *source = queued;
    queued = source->next_queued;
    if (!rzw_is_same_address(source->address, address)) {
      rzw_enqueue(source);
    }
  }
  for (size_t index = rzw_client_count; index-- > 0;) {
    if (rzw_is_same_address(rzw_clients[index]->source.address, address)) {
      rzw_drop_client(&rzw_clients[index]->source);
    }
  }
}

static void rzw_on_readable(void *subject) {
  rzw_source *source = subject;
  size_t most = source == &rzw_stdin_source ? RZW_STDIN_READ_BYTES : RZW_CLIENT_READ_BYTES;
  ptrdiff_t count = rzw_receive(source->descriptor, rzw_input_reserve(source->input, most), most);
  if (count < 0 && rzw_should_retry()) {
    return;
  }
  rzw_input_commit(source->input, count < 0 ? 0 : (size_t)count);
  rzw_enqueue(source);
  if (source->input->gives_keys) {
    int delay = source->input->is_typed ? RZW_TYPED_ESCAPE_MS : RZW_PIPED_ESCAPE_MS;
    rzw_escape_deadline = rzw_monotonic_ms() + (uint64_t)delay;
  }
}

static void rzw_poll_source(rzw_source *source) {
  if (!source->is_queued && !source->input->has_ended) {
    rzw_poll_add(source->descriptor, RZW_READABLE, rzw_on_readable, source);
  }
}

/* The milliseconds until a waiting Escape is a key, or -1 if none waits. */
static int rzw_escape_wait(void) {
  if (rzw_stdin_source.is_queued || !rzw_input_holds_escape(&rzw_standard_input)) {
    return -1;
  }
  uint64_t time = rzw_monotonic_ms();
  return time < rzw_escape_deadline ? (int)(rzw_escape_deadline - time) : 0;
}

int rzw_sources_poll(void) {
  rzw_poll_source(&rzw_stdin_source);
  for (size_t index = 0; index < rzw_client_count; index++) {
    rzw_poll_source(&rzw_clients[index]->source);
  }
  return rzw_escape_wait();
}

void rzw_sources_release_escape(void) {
  if (rzw_escape_wait() != 0) {
    return;
  }
  rzw_standard_input.escape_is_alone = true;
  rzw_enqueue(&rzw_stdin_source);
}

bool rzw_sources_are_ready(void) {
  return rzw_first_queued != NULL;
}

rzw_input_result rzw_sources_next(rzw_message *message) {
  rzw_source *source = rzw_first_queued;
  rzw_first_queued = source->next_queued;
  source->is_queued = false;
  rzw_input_result result = rzw_input_next(source->input, message);
  if (result == RZW_INPUT_EVENT) {
    rzw_enqueue(source);
  }
  if (source == &rzw_stdin_source) {
    if (source->input->has_ended) {
      rzw_terminal_restore();
    }
    return result;
  }
  if (result == RZW_INPUT_EVENT) {
    message->address = source->address;
    return result;
  }
  if (result == RZW_INPUT_TOO_LONG) {
    fprintf(stderr, "rizzo: warning: dropped a client of %s %lld: " RZW_LINE_TOO_LONG "\n",
            source->address.row->name, (long long)source->address.argument);
  }
  if (result == RZW_INPUT_TOO_LONG || source->input->has_ended) {
    rzw_drop_client(source);
  }
  return RZW_INPUT_NONE;
}

void rzw_sources_stop(void) {
  rzw_first_queued = NULL;
  while (rzw_client_count > 0) {
    rzw_drop_client(&rzw_clients[0]->source);
  }
  rzw_input_free(&rzw_standard_input);
}
