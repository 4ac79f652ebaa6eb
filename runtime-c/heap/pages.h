/* Memory from the platform, within a budget: running out is a runtime error, not a killed process.
 */
#ifndef RZ_PAGES_H
#define RZ_PAGES_H

#include "../failure.h"

#define RZ_MEBIBYTE ((size_t)1 << 20)

/* For a size that a program chose, and that may not fit in an address. */
RZ_INLINE size_t rz_pages_size(uint64_t bytes) {
  if (sizeof(size_t) < sizeof bytes && bytes > SIZE_MAX / 2) {
    rz_fail_out_of_memory();
  }
  return (size_t)bytes;
}

/* The page that emptied last, or else a new one. Only its `chunk` is set. */
rz_page *rz_pages_take(void) __attribute__((returns_nonnull));
void rz_pages_give(rz_page *page);

/* Before any page is taken: makes the system provide pages for this many bytes now, and some to
 * spare for those that are partly filled. */
void rz_pages_reserve(size_t size);

/* Blocks that can be given back. A block that does not exist yet is NULL, with size 0. */
void *rz_pages_resize_block(void *block, size_t old_size, size_t new_size);
void rz_pages_free_block(void *block, size_t size);

#endif
