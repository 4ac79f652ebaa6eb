#include "../win32.h"
#include "thread.h"

#include <stdlib.h>

size_t rz_memory_size(void) {
  static MEMORYSTATUSEX status = {.dwLength = sizeof status};
  if (status.ullTotalPhys == 0 && !GlobalMemoryStatusEx(&status)) {
    status.ullTotalPhys = SIZE_MAX;
  }
  return (size_t)status.ullTotalPhys;
}

/* The heap may have half of the memory, and the stack a quarter. */
size_t rz_platform_memory_budget(void) {
  return rz_memory_size() / 2;
}

void *rz_platform_take_region(size_t size) {
  return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void rz_platform_discard(void *start, size_t size) {
  const uintptr_t page = 4096;
  uintptr_t first = ((uintptr_t)start + page - 1) / page * page;
  uintptr_t end = ((uintptr_t)start + size) / page * page;
  if (first < end) {
    VirtualAlloc((void *)first, end - first, MEM_RESET, PAGE_READWRITE);
  }
}

void *rz_platform_resize_block(void *block, size_t size) {
  return realloc(block, size);
}

void rz_platform_free_block(void *block) {
  free(block);
}
