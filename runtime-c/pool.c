#include "pool.h"

/* Small enough to be still in the processor's cache when its blocks are used. */
enum { RZ_SLAB_WORDS = 1024 };

rz_word *rz_pool_free_lists[RZ_POOL_CLASSES];

void rz_pool_link(rz_word *first, size_t blocks, size_t words) {
  rz_word *last = first + (blocks - 1) * words;
  for (rz_word *block = first; block != last; block += words) {
    block->pointer = block + words;
  }
  last->pointer = NULL;
}

rz_word *rz_pool_carve(size_t words) {
  size_t blocks = RZ_SLAB_WORDS / words;
  rz_word *first = rz_pages_take_slab(blocks * words * sizeof(rz_word));
  rz_pool_link(first, blocks, words);
  return first;
}
