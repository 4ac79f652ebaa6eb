#include "pages.h"

#include "../failure.h"
#include "../platform/posix/process/cgroup.h"
#include "../platform/posix/process/stack.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

#define RZ_HUGE_PAGE (2 * RZ_MEBIBYTE)
#define RZ_FIRST_CHUNK RZ_MEBIBYTE
#define RZ_LATER_CHUNK (16 * RZ_MEBIBYTE)

static struct {
  size_t used;
  char *chunk; /* the part of the newest chunk that no slab has taken */
  size_t chunk_size;
  rz_block_bytes blocks;
} rz_pages;

size_t rz_pages_system_memory(void) {
  static size_t memory;
  if (memory == 0) {
    long pages = sysconf(_SC_PHYS_PAGES);
    memory = pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
    memory = rz_cgroup_lower_limit(memory, "/proc/self/cgroup", "/sys/fs/cgroup");
  }
  return memory;
}

/* The heap may have half of the memory, and the stack a quarter. The sanitizer spends several
 * bytes of its own for each one that is asked for. */
static void rz_pages_charge(size_t size) {
  size_t budget = rz_pages_system_memory() / (RZ_SANITIZE ? 16 : 2);
  if (size > budget - rz_pages.used) {
    rz_fail_out_of_memory();
  }
  rz_pages.used += size;
}

char *rz_pages_map(size_t size) {
  int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
  void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
  return start == MAP_FAILED ? NULL : start;
}

void rz_pages_prefer_huge(char *start, size_t size) {
#ifdef MADV_HUGEPAGE
  madvise(start, size, MADV_HUGEPAGE);
#else
  (void)start;
  (void)size;
#endif
}

void *rz_pages_take_region(size_t size) {
  rz_pages_charge(size);
  bool is_huge = size >= RZ_HUGE_PAGE;
  char *start = rz_pages_map(is_huge ? size + RZ_HUGE_PAGE : size);
  if (start == NULL) {
    rz_fail_out_of_memory();
  }
  if (is_huge) {
    start += -(uintptr_t)start % RZ_HUGE_PAGE;
    rz_pages_prefer_huge(start, size);
  }
  return start;
}

/* A small program stays in the first chunk, and so never pays for a huge page. */
static void rz_pages_add_chunk(void) {
  size_t size = rz_pages.chunk == NULL ? RZ_FIRST_CHUNK : RZ_LATER_CHUNK;
  rz_pages.chunk = rz_pages_take_region(size);
  rz_pages.chunk_size = size;
}

void rz_pages_touch_first_chunk(void) {
  rz_pages_add_chunk();
  memset(rz_pages.chunk, 0, rz_pages.chunk_size);
}

void *rz_pages_take_slab(size_t size) {
  if (size > rz_pages.chunk_size) {
    rz_pages_add_chunk();
  }
  char *slab = rz_pages.chunk;
  rz_pages.chunk += size;
  rz_pages.chunk_size -= size;
  return slab;
}

void *rz_pages_resize_block(void *block, size_t old_size, size_t new_size) {
  rz_stack_check();
  rz_pages.used -= old_size;
  rz_pages_charge(new_size);
  void *resized = realloc(block, new_size);
  if (resized == NULL) {
    rz_fail_out_of_memory();
  }
  rz_pages.blocks.now += (ptrdiff_t)new_size - (ptrdiff_t)old_size;
  if (rz_pages.blocks.now > rz_pages.blocks.peak) {
    rz_pages.blocks.peak = rz_pages.blocks.now;
  }
  return resized;
}

void rz_pages_free_block(void *block, size_t size) {
  rz_stack_check();
  rz_pages.used -= size;
  rz_pages.blocks.now -= (ptrdiff_t)size;
  free(block);
}

rz_block_bytes rz_pages_block_bytes(void) {
  return rz_pages.blocks;
}
