/* The outside of a running program, over the two tables of `src/ir/outside.ts`. A call is the
 * function `rz_world_NAME`, and a channel a row. Nothing here knows about cells. */
#ifndef RZ_WORLD_H
#define RZ_WORLD_H

#include "../reactive/event.h"
#include "../shared.h"

typedef struct {
  const char *name;
  const char *word; /* that starts its lines in a script, or NULL for `send NAME` */
  rz_type type;     /* of its events */
  bool is_held;     /* by this program */
  bool is_standing; /* always open, under its index in the table */
  bool is_clock;
  bool is_keys;
  int64_t least; /* the range of its argument */
  int64_t most;
  const char *bad_argument; /* what a script is told; NULL if it has no argument */
} rz_channel_row;

/* The generated program defines it. The standing rows come first, and one without a name last. */
extern const rz_channel_row rz_channel_rows[];

/* What a channel listens to. A row without an argument has 0. */
typedef struct {
  const rz_channel_row *row;
  int64_t argument;
} rz_address;

typedef struct {
  const char *events_path; /* NULL for a live run */
  const char *record_path; /* or NULL */
  bool has_seed;
  uint64_t seed;
} rz_world_options;

typedef struct {
  int64_t channel;
  void *owner;    /* as given when the channel was opened; NULL for a standing one */
  rz_value value; /* its text is valid until the next event is asked for */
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

/* Standard error, at once and after all that standard output was given. A failure is ignored. */
void rz_world_write_error(const char *bytes, size_t size);

/* Each of these two returns a number, or -1 with the runtime error's message in `failure`. */
int64_t rz_world_open(rz_address address, void *owner, const char **failure);
int64_t rz_world_connect(int port, const char **failure);

void rz_world_close_channel(int64_t channel);
void rz_world_send(int64_t connection, const char *bytes, size_t size);

/* Nothing more will be sent. What was sent is still delivered, without holding up the program. */
void rz_world_disconnect(int64_t connection);

/* Returns false when no channel that is waited on can produce again, or the script is over.
 * If input broke a limit, it also puts the runtime error's message in `failure`. */
bool rz_world_next_event(rz_waited_on *is_waited_on, rz_event *event, const char **failure);

#endif
