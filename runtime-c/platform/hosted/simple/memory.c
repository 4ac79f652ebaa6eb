/* For a system without virtual memory: regions and blocks both come from `malloc`. */
#include "../../platform.h"

#include <stdlib.h>

void *rz_platform_take_region(size_t size) {
  return malloc(size);
}

void rz_platform_discard(void *start, size_t size) {
  (void)start;
  (void)size;
}

void *rz_platform_resize_block(void *block, size_t size) {
  return realloc(block, size);
}

void rz_platform_free_block(void *block) {
  free(block);
}
