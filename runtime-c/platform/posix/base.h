/* Memory, byte buffers and descriptors, as every part of the world uses them. */
#ifndef RZ_WORLD_BASE_H
#define RZ_WORLD_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { RZW_STATUS_RUNTIME_ERROR = 1, RZW_STATUS_BAD_FILE = 2, RZW_STATUS_CLOSED_OUTPUT = 141 };

typedef struct {
  char *bytes;
  size_t size;
  size_t capacity;
} rzw_buffer;

/* Stops the world, then writes `rizzo: error: ` and the message, and exits. */
_Noreturn void rzw_fail(int status, const char *format, ...);

/* An `errno` value in the words that the simulator uses too. */
const char *rzw_describe_error(int error);

/* Like `realloc`, but running out of memory ends the process. */
void *rzw_resize(void *memory, size_t size);

/* Returns the array, with room for one more item than `count`. */
void *rzw_make_room(void *items, size_t count, size_t *capacity, size_t item_size);

/* Returns the place of `size` free bytes at the buffer's end. */
char *rzw_buffer_reserve(rzw_buffer *buffer, size_t size);
void rzw_buffer_append(rzw_buffer *buffer, const char *bytes, size_t size);
void rzw_buffer_drop_front(rzw_buffer *buffer, size_t size);
void rzw_buffer_free(rzw_buffer *buffer);

/* Returns 0 or an `errno` value. Safe in a signal handler. */
int rzw_write_all(int descriptor, const char *bytes, size_t size);

/* Whether the call that just failed only needs to be made again later. */
bool rzw_should_retry(void);
void rzw_set_nonblocking(int descriptor);

uint64_t rzw_monotonic_ms(void);

#endif
