#include "memory.h"

#include "../../platform.h"
#include "cgroup.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

#define RZ_HUGE_PAGE ((size_t)2 << 20)

size_t rz_memory_size(void) {
  static size_t memory;
  if (memory == 0) {
    long pages = sysconf(_SC_PHYS_PAGES);
    if (pages <= 0 || __builtin_mul_overflow(pages, sysconf(_SC_PAGESIZE), &memory)) {
      memory = SIZE_MAX;
    }
    memory = rz_cgroup_lower_limit(memory, "/proc/self/cgroup", "/sys/fs/cgroup");
  }
  return memory;
}

char *rz_memory_map(size_t size) {
  int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
  void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
  return start == MAP_FAILED ? NULL : start;
}

void rz_memory_prefer_huge(char *start, size_t size) {
#ifdef MADV_HUGEPAGE
  madvise(start, size, MADV_HUGEPAGE);
#else
  (void)start;
  (void)size;
#endif
}

/* The heap may have half of the memory, and the stack a quarter. The sanitizer spends several
 * bytes of its own for each one that is asked for. */
size_t rz_platform_memory_budget(void) {
  return rz_memory_size() / (RZ_SANITIZE ? 16 : 2);
}

void *rz_platform_take_region(size_t size) {
  bool is_huge = size >= RZ_HUGE_PAGE;
  char *start = rz_memory_map(is_huge ? size + RZ_HUGE_PAGE : size);
  if (start != NULL && is_huge) {
    start += -(uintptr_t)start % RZ_HUGE_PAGE;
    rz_memory_prefer_huge(start, size);
  }
  return start;
}

/* The system's own pages may be larger than the core's. */
void rz_platform_discard(void *start, size_t size) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE);
  size_t skipped = -(uintptr_t)start % page;
  if (size >= skipped + page) {
    madvise((char *)start + skipped, (size - skipped) / page * page, MADV_DONTNEED);
  }
}

void *rz_platform_resize_block(void *block, size_t size) {
  return realloc(block, size);
}

void rz_platform_free_block(void *block) {
  free(block);
}
