/* All that the core asks of a system. A platform defines these functions, and calls those of
 * `core.h`. Its files are listed in `cbackend/platforms.ts`. */
#ifndef RZ_PLATFORM_H
#define RZ_PLATFORM_H

#include "../config.h"
#include "../world/world.h" /* the calls and channels of the outside */

#if __STDC_HOSTED__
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

typedef struct {
  rz_place place;
  const char *message;
  size_t size;
} rz_error;

/* The most bytes that the core may hold, in regions and blocks together. At most SIZE_MAX / 2. */
size_t rz_platform_memory_budget(void);

/* Memory is aligned to 8 bytes, and NULL means that there is none. A region is never given back.
 * A block that does not exist yet is NULL. */
void *rz_platform_take_region(size_t size);
void *rz_platform_resize_block(void *block, size_t size);
void rz_platform_free_block(void *block);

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

#endif
