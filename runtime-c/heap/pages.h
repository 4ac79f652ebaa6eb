/* Memory from the system, within a budget: running out is a runtime error, not a killed process. */
#ifndef RZ_PAGES_H
#define RZ_PAGES_H

#include "../config.h"

#define RZ_MEBIBYTE ((size_t)1 << 20)

/* The memory of the machine, or of the container if that is less. */
size_t rz_pages_system_memory(void);

/* Address space that takes memory only when it is touched, or NULL. It is outside the budget. */
char *rz_pages_map(size_t size);
void rz_pages_prefer_huge(char *start, size_t size);

/* Memory that is never given back. Consecutive slabs are mostly adjacent. */
void *rz_pages_take_slab(size_t size);

/* The same in one piece of any size, apart from the slabs. */
void *rz_pages_take_region(size_t size);

/* Before any slab is taken: makes the system provide the memory of the first slabs now. */
void rz_pages_touch_first_chunk(void);

/* Blocks from `malloc`. A block that does not exist yet is NULL, with size 0. */
void *rz_pages_resize_block(void *block, size_t old_size, size_t new_size);
void rz_pages_free_block(void *block, size_t size);

/* The bytes in such blocks. */
typedef struct {
  ptrdiff_t now;
  ptrdiff_t peak;
} rz_block_bytes;

rz_block_bytes rz_pages_block_bytes(void);

#endif
