/* A Rizzo program as a library. The host gives it a block of memory, sends it events and moves its
 * time. Each call runs the program until it has nothing left to do, and then returns.
 *
 * There is one instance. Call it from one thread at a time, and from no interrupt handler. */
#ifndef APP_RIZZO_H
#define APP_RIZZO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  APP_OK,       /* the program waits for its next event */
  APP_FINISHED, /* it quit, returned from `entry`, or waits for nothing that can come */

  /* These three end the run. `app_last_error` says where, and `app_start` begins a new one. */
  APP_RUNTIME_ERROR,
  APP_OUT_OF_MEMORY,
  APP_STACK_OVERFLOW,

  /* After these three the call has done nothing. */
  APP_NOT_STARTED,
  APP_BUSY, /* it came from a function that the program itself was calling */
  APP_BAD_ARGUMENT
} app_status;

/* Takes a piece of text, which has no NUL after it and may be any part of a line. */
typedef void app_writer(void *context, const char *bytes, size_t size);

/* Only the first two members must be set. Leave the others 0 for their defaults. */
typedef struct {
  void
      *memory; /* all of the program's heap, at any alignment; it is the program's until it stops */
  size_t memory_size;
  size_t stack_size; /* what one call may take, apart from the host's functions; 64 KiB if 0 */
  uint64_t seed;     /* of `random_int` */
  app_writer *write; /* takes standard output, which is otherwise dropped */
  app_writer *write_error;
  void *context; /* is passed to each writer */
#if RZ_RECORDABLE
  app_writer *record; /* takes a recording of the run, which `rizzo debug --events` replays */
#endif
} app_config;

typedef struct {
  const char *file; /* of the Rizzo source */
  int line;
  int column;
  const char *message; /* ends in a NUL, and may lie in the program's memory */
} app_error;

/* Runs the program up to `start_event_loop ()`, at time 0. It copies the configuration, and first
 * stops any earlier run. */
app_status app_start(const app_config *config);

/* SENDERS */

/* Moves time on by 0 or more milliseconds, and takes a step for each tick of a clock on the way. */
app_status app_advance(int64_t milliseconds);

/* The milliseconds from now to the next tick of a clock, or -1 if none will come. */
int64_t app_next_deadline(void);

/* Ends the run, closes the C handles that it holds, and gives the memory back to the host. */
app_status app_stop(void);

/* What ended the run, until the next `app_start` or `app_stop`. NULL if the run has not failed. */
const app_error *app_last_error(void);

/* The bytes of the memory that are in use now, and the most that were since `app_start`. */
size_t app_memory_used(void);
size_t app_memory_peak(void);

#ifdef __cplusplus
}
#endif

#endif
