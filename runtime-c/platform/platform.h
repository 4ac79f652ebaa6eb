/* All that the core and the world ask of a system. A platform defines these functions, and calls
 * those of `core.h`. Its files are listed in `cbackend/platforms.ts`. */
#ifndef RZ_PLATFORM_H
#define RZ_PLATFORM_H

#include "../config.h"
#include "../world/world.h" /* the calls and channels of the outside */

#if __STDC_HOSTED__ && !RZ_LIBRARY
#include <string.h>
#else
void *memcpy(void *target, const void *source, size_t size);
void *memmove(void *target, const void *source, size_t size);
void *memset(void *target, int byte, size_t size);
void *memchr(const void *bytes, int byte, size_t size);
int memcmp(const void *left, const void *right, size_t size);
#endif

typedef struct {
  const char *file;
  int line;
  int column;
} rz_place;

#define RZ_PLACE(file, line, column) ((rz_place){file, line, column})

typedef enum { RZ_CAUSE_PROGRAM, RZ_CAUSE_MEMORY, RZ_CAUSE_STACK } rz_cause;

typedef struct {
  rz_place place;
  const char *message;
  size_t size;
  rz_cause cause;
} rz_error;

/* The most bytes that the core may hold, in regions and blocks together. At most SIZE_MAX / 2. */
size_t rz_platform_memory_budget(void);

/* Memory is aligned to 8 bytes, and NULL means that there is none. A region is never given back.
 * A block that does not exist yet is NULL. */
void *rz_platform_take_region(size_t size);
void *rz_platform_resize_block(void *block, size_t size);
void rz_platform_free_block(void *block);

/* The core no longer needs what this part of a region holds, so the system may take its memory. The
 * part stays usable, with any contents. It is aligned to 16 KiB at both ends. This may do nothing.
 */
void rz_platform_discard(void *start, size_t size);

/* What `start_event_loop ()` calls. It gives 0. */
int64_t rz_event_loop(rz_place place);

/* Ends the run, with no clean-up. */
_Noreturn void rz_platform_fail(const rz_error *error);

/* Where a trace, the counters or a census go. Only the platform knows what one is. */
typedef struct rz_file rz_file;
void rz_platform_write(rz_file *file, const char *bytes, size_t size);
void rz_platform_flush(rz_file *file);

/* From any origin. Only reports read it. */
int64_t rz_platform_nanoseconds(void);

/* The first place of a part that is not empty, or NULL. */
const char *rz_platform_find(const char *bytes, size_t size, const char *part, size_t part_size);

/* Both round correctly. The first writes as `%.*e` does, and the second reads as `strtod` does. */
void rz_platform_format_float(char *text, size_t room, int decimals, double value);
double rz_platform_parse_float(const char *text);

#if !RZ_HAS_SQRT_INSTRUCTION
double rz_platform_sqrt(double value);
#endif

/* Only the files of `world/` call the rest, so a platform without scripts need not define it. */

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
