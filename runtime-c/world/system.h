/* What scripts and recordings need from a platform, beyond what the core does. */
#ifndef RZ_WORLD_SYSTEM_H
#define RZ_WORLD_SYSTEM_H

#include "../platform/platform.h"
#include "../values/format.h"

typedef struct {
  char *bytes;
  size_t size;
  size_t capacity;
} rzw_buffer;

/* Like `realloc` and `free`, but running out of memory ends the process. */
void *rzw_resize(void *memory, size_t size);
void rzw_free(void *memory);

/* Reads a script, however it was saved, as UTF-8. A file that cannot be used ends the process. */
void rzw_load_script(const char *path, rzw_buffer *source);

/* Writes `PATH:LINE:COLUMN: SEVERITY: MESSAGE` for an offset into the source. */
void rzw_script_report(const char *path, const rzw_buffer *source, size_t offset,
                       const char *severity, const char *message);

/* Reports an error, and exits. */
_Noreturn void rzw_script_error(const char *path, const rzw_buffer *source, size_t offset,
                                const char *message);

/* The first two return 0, or an error for `rzw_file_fail`. Writing and closing are safe in a signal
 * handler. */
int rzw_file_create(const char *path, int *descriptor);
int rzw_write_all(int descriptor, const char *bytes, size_t size);
void rzw_file_close(int descriptor);
_Noreturn void rzw_file_fail(const char *path, int error);

/* Shows typed text on the terminal that it was typed on. */
void rzw_output_echo(const char *bytes, size_t size);

/* The columns that a terminal gives one code point. */
int rzw_columns_of(const char *bytes, size_t size);

/* Called between events. Does not return if the program was asked to end. */
void rzw_heed_interruption(void);

#endif
