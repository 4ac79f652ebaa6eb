/* The outside of a running program: standard streams, timers, ports and event scripts.
 * Nothing here knows about cells. */
#ifndef RZ_WORLD_H
#define RZ_WORLD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Timers and ports get the numbers after these two, in the order they are opened. */
enum { RZ_CONSOLE_CHANNEL = 0, RZ_KEYBOARD_CHANNEL = 1 };

typedef struct {
  const char *events_path; /* NULL for a live run */
  const char *record_path; /* or NULL */
  bool has_seed;
  uint64_t seed;
  bool uses_console;
  bool uses_keyboard;
} rz_world_options;

typedef struct {
  int64_t channel;
  void *owner;      /* as given when the channel was opened; NULL for console and keyboard */
  const char *text; /* NULL for a timer; valid until the next event is asked for */
  size_t size;
  int64_t time; /* a timer's milliseconds since it was opened */
} rz_event;

typedef bool rz_waited_on(int64_t channel, void *owner);

/* Returns the seed. A script or recording that cannot be used ends the process with status 2. */
uint64_t rz_world_start(const rz_world_options *options);

/* Ends the process with status 2 if writing the output would destroy source or the script. */
void rz_world_protect_inputs(const char *output_path, const char *events_path);

/* Flushes output, restores the terminal, closes everything and frees what the world holds. */
void rz_world_stop(void);

/* Standard output, buffered until the world waits or stops. */
void rz_world_write(const char *bytes, size_t size);

int64_t rz_world_open_timer(int64_t period_ms, void *owner);

/* Each of these two returns a number, or -1 with the runtime error's message in `failure`. */
int64_t rz_world_open_port(int port, void *owner, const char **failure);
int64_t rz_world_connect(int port, const char **failure);

void rz_world_close_channel(int64_t channel);
void rz_world_send(int64_t connection, const char *bytes, size_t size);

/* Nothing more will be sent. What was sent is still delivered, without holding up the program. */
void rz_world_disconnect(int64_t connection);

/* Returns false when no channel that is waited on can produce again, or the script is over.
 * If input broke a limit, it also puts the runtime error's message in `failure`. */
bool rz_world_next_event(rz_waited_on *is_waited_on, rz_event *event, const char **failure);

#endif
