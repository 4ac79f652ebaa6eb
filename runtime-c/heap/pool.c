#include "pool.h"

#include "../inspect/census.h"

/* Small enough to be still in the processor's cache when its blocks are used. */
enum { RZ_SLAB_WORDS = 1024, RZ_CACHE_LINE_WORDS = 8 };

void rz_pool_link(rz_word *first, size_t blocks, size_t words) {
  rz_word *last = first + (blocks - 1) * words;
  for (rz_word *block = first; block != last; block += words) {
    block->pointer = block + words;
  }
  last->pointer = NULL;
}

/* Slabs have a gap between them, and no power of two of blocks. A path through a balanced tree that
 * was built in order has strides of such powers, and would otherwise fall in one set of the cache.
 */
rz_word *rz_pool_carve(size_t words) {
  size_t blocks = (RZ_SLAB_WORDS - 1) / words;
  size_t lines = blocks * words / RZ_CACHE_LINE_WORDS + 1;
  rz_word *first = rz_pages_take_slab(lines * RZ_CACHE_LINE_WORDS * sizeof(rz_word));
  rz_pool_link(first, blocks, words);
  return first;
}

RZ_NOINLINE rz_word *rz_pool_grow(size_t words) {
  return rz_census_supply(words, words);
}
