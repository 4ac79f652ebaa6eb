/* Small blocks, from one free list for each size in words. */
#ifndef RZ_POOL_H
#define RZ_POOL_H

#include "cell.h"
#include "pages.h"

/* Makes a list of adjacent blocks, of which there is at least one. */
void rz_pool_link(rz_word *first, size_t blocks, size_t words);

/* Gives the first block of a new list. */
rz_word *rz_pool_carve(size_t words) __attribute__((returns_nonnull));

/* For when the free list of this size is empty. */
rz_word *rz_pool_grow(size_t words) __attribute__((returns_nonnull));

RZ_INLINE void *rz_pool_take(size_t words) {
#if RZ_CELLS_ARE_BLOCKS
  return rz_pages_resize_block(NULL, 0, words * sizeof(rz_word));
#else
  rz_word *block = rz.free_lists[words];
  if (RZ_UNLIKELY(block == NULL)) {
    block = rz_pool_grow(words);
  }
  rz.free_lists[words] = block->pointer;
  return block;
#endif
}

RZ_INLINE void rz_pool_give(void *block, size_t words) {
#if RZ_CELLS_ARE_BLOCKS
  rz_pages_free_block(block, words * sizeof(rz_word));
#else
  ((rz_word *)block)->pointer = rz.free_lists[words];
  rz.free_lists[words] = block;
#endif
}

#endif
