/* What a hosted system defines, beside `interrupt.h`, `terminal.h`, `process/stack.h` and these of
 * `platform.h`: memory, the clock, `rz_platform_find`, `rzw_columns_of`, and the functions that
 * create, write and close a file. Paths and other text are UTF-8. A failure sets `errno`. */
#ifndef RZ_HOSTED_SYSTEM_H
#define RZ_HOSTED_SYSTEM_H

#include "../platform.h"

enum { RZW_STDIN, RZW_STDOUT, RZW_STDERR };

/* The system's `main` calls this, and exits with what it gives. */
int rz_run_main(int count, char **words);

/* Afterwards all three standard streams are open, and pass bytes unchanged. */
void rzw_prepare_streams(void);
bool rzw_is_terminal(int descriptor);

/* Writes to the terminal that standard input is. */
void rzw_write_to_keyboard(const char *bytes, size_t size);

/* For reading with `read`. Gives -1 if it fails. */
int rzw_file_open(const char *path);
bool rzw_is_regular_file(const char *path);
bool rzw_is_same_file(const char *path, const char *other_path);

uint64_t rzw_entropy(void);

/* Milliseconds since 1970. */
int64_t rzw_time_of_day(void);

/* NULL if it is not set. The value lasts until the next call. */
const char *rzw_variable(const char *name);
void rzw_unset_variable(const char *name);

/* Like `read`, for standard input or a socket that a wait found readable. */
ptrdiff_t rzw_receive(int descriptor, char *bytes, size_t size);

/* Closes a socket. */
void rzw_hang_up(int descriptor);

enum { RZW_READABLE = 1, RZW_WRITABLE = 2 };

typedef void rzw_on_ready(void *subject);

typedef struct {
  int descriptor; /* one below 0 is never ready */
  short events;   /* `RZW_READABLE`, `RZW_WRITABLE` or both */
  bool is_ready;
  rzw_on_ready *on_ready; /* or NULL */
  void *subject;
} rzw_awaited;

/* Waits until one is ready, has ended or has failed, and sets `is_ready` in each such. It waits
 * without end if `timeout_ms` is -1, and may return early. */
void rzw_wait(rzw_awaited *awaited, size_t count, int timeout_ms);

/* Safe in a signal handler. */
void rzw_sleep(int milliseconds);

#endif
