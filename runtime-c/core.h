/* What a platform calls to run a program: start, any number of steps, stop. */
#ifndef RZ_CORE_H
#define RZ_CORE_H

#include "failure.h"
#include "reactive/channel.h"
#include "reactive/event.h"

typedef struct {
  uint64_t seed;
  uint64_t heap_limit;   /* in constant-time mode, or 0 */
  uintptr_t stack_limit; /* see `rz_stack_check`, or 0 */
  rz_file *trace;        /* or NULL. The platform closes its files. */
  rz_file *census;       /* or NULL */
} rz_core_options;

/* Initialises the globals, calls `main` and gives its status. Where `main` starts the event loop,
 * it calls the platform's `rz_event_loop`, which may take the steps or leave them to its host. */
int rz_core_start(const rz_core_options *options);

/* Comes before a loop's first step. It is a runtime error within a step. */
void rz_core_begin_loop(rz_place place);

/* Updates all that waits on the channel, and prints the outputs. The value stays the caller's. */
void rz_core_step(rz_channel *channel, const rz_value *value);

/* Takes a step for the oldest event that the program has sent itself, and says whether there was
 * one. All of these come before the next event from outside. */
bool rz_core_step_sent(void);

/* Whether the program has asked for this loop to end. */
#define rz_core_wants_to_quit() (rz.quit_requested)

/* Frees every cell. Not for a run that failed. */
void rz_core_stop(void);

/* Writes the end of the trace, the counters and the census, after a stop or a failure. `error` and
 * `stats` may be NULL. */
void rz_core_report(int status, const rz_error *error, rz_file *stats);

#endif
