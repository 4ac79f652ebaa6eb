#include "pages.h"

#define RZ_FIRST_CHUNK RZ_MEBIBYTE
#define RZ_LATER_CHUNK (16 * RZ_MEBIBYTE)

static void rz_pages_charge(size_t size) {
  if (size > rz.pages.budget - rz.pages.used) {
    rz_fail_out_of_memory();
  }
  rz.pages.used += size;
}

void *rz_pages_take_region(size_t size) {
  rz_pages_charge(size);
  void *region = rz_platform_take_region(size);
  if (region == NULL) {
    rz_fail_out_of_memory();
  }
  return region;
}

/* A small program stays in the first chunk, and so never pays for a huge page. */
static void rz_pages_add_chunk(void) {
  size_t size = rz.pages.chunk == NULL ? RZ_FIRST_CHUNK : RZ_LATER_CHUNK;
  rz.pages.chunk = rz_pages_take_region(size);
  rz.pages.chunk_size = size;
}

void rz_pages_touch_first_chunk(void) {
  rz_pages_add_chunk();
  memset(rz.pages.chunk, 0, rz.pages.chunk_size);
}

void *rz_pages_take_slab(size_t size) {
  if (size > rz.pages.chunk_size) {
    rz_pages_add_chunk();
  }
  char *slab = rz.pages.chunk;
  rz.pages.chunk += size;
  rz.pages.chunk_size -= size;
  return slab;
}

void *rz_pages_resize_block(void *block, size_t old_size, size_t new_size) {
  rz_stack_check();
  rz.pages.used -= old_size;
  rz_pages_charge(new_size);
  void *resized = rz_platform_resize_block(block, new_size);
  if (resized == NULL) {
    rz_fail_out_of_memory();
  }
  rz.pages.block_bytes += new_size - old_size;
  if (rz.pages.block_bytes > rz.pages.peak_block_bytes) {
    rz.pages.peak_block_bytes = rz.pages.block_bytes;
  }
  return resized;
}

void rz_pages_free_block(void *block, size_t size) {
  rz_stack_check();
  rz.pages.used -= size;
  rz.pages.block_bytes -= size;
  rz_platform_free_block(block);
}
