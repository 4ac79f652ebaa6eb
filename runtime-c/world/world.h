/* The outside of a running program, over the two tables of `src/ir/outside.ts`. A call is the
 * function `rz_world_NAME`, and a channel a row. Nothing here knows about cells. */
#ifndef RZ_WORLD_H
#define RZ_WORLD_H

#include "../reactive/event.h"
#include "../shared.h"

typedef struct rzw_driver rzw_driver;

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
  const rzw_driver *driver; /* of its feature, if the program holds it */
} rz_channel_row;

/* `rzw_call_NAME`. A `bool` or a `unit` is an integer. The text of an argument has no NUL after it,
 * and that of the result must last until the handler is next called. */
typedef rz_value rzw_handler(const rz_value *args);

/* A feature's call. */
typedef struct {
  const char *name;
  rzw_handler *handler;
  rz_type result;
  size_t count;
  const rz_type *params;
} rz_call_row;

/* What the world must know of the generated program, which defines it. */
typedef struct {
  const rzw_driver *const *drivers; /* of its features; NULL is last */
  bool takes_arguments;
  bool needs_format_2; /* to be recorded */
} rz_outside_description;

extern const rz_outside_description rz_outside;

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
  char **arguments; /* the program's own, or NULL */
  int argument_count;
} rz_world_options;

/* As `rz_world_start` was given them. */
extern rz_world_options rzw_options;

/* What the core gave when it opened a channel: the address of its list of what waits on it. */
typedef struct rz_edge *const *rz_owner;

/* The core defines those of the standing channels, by number. */
extern const rz_owner rz_standing_owners[RZ_STANDING_CHANNELS];

static inline bool rzw_is_waited_on(rz_owner owner) {
  return *owner != NULL;
}

typedef struct {
  rz_owner owner;
  rz_value value; /* its text is valid until the next event is asked for */
} rz_event;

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
int64_t rz_world_open(rz_address address, rz_owner owner, const char **failure);
int64_t rz_world_connect(int port, const char **failure);

/* Makes the call, or replays it. A replay of another call puts a message in `failure`. */
rz_value rz_world_call(const rz_call_row *row, const rz_value *args, const char **failure);

void rz_world_close_channel(int64_t channel);
void rz_world_send(int64_t connection, const char *bytes, size_t size);

/* Nothing more will be sent. What was sent is still delivered, without holding up the program. */
void rz_world_disconnect(int64_t connection);

/* Returns false when no channel that is waited on can produce again, or the script is over.
 * If input broke a limit, it also puts the runtime error's message in `failure`. */
bool rz_world_next_event(rz_event *event, const char **failure);

#endif
