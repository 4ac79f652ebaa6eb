/* Small blocks. Each page has a free list of its own, so that blocks which are taken together lie
 * together however old the heap is, and a page that empties can serve any size. */
#ifndef RZ_POOL_H
#define RZ_POOL_H

#include "cell.h"
#include "pages.h"

void rz_pool_start(void);

/* For when the current page of this size has no free block. */
void *rz_pool_take_elsewhere(size_t words) __attribute__((returns_nonnull));

/* Opens each page that is due, or gives it up if it is empty. */
void rz_pool_review(void);

RZ_INLINE void *rz_pool_take(size_t words) {
#if RZ_CELLS_ARE_BLOCKS
  return rz_pages_resize_block(NULL, 0, words * sizeof(rz_word));
#else
  rz_page *page = rz.pool.current[words];
  rz_word *block = page->free;
  if (RZ_UNLIKELY(block == NULL)) {
    return rz_pool_take_elsewhere(words);
  }
  page->free = block->pointer;
  return block;
#endif
}

/* A review waits for an allocation, so that a function which only frees need save no register. In
 * constant-time mode it cannot, or one allocation would review any number of pages. */
RZ_INLINE void rz_pool_give(void *block, size_t words) {
#if RZ_CELLS_ARE_BLOCKS
  rz_pages_free_block(block, words * sizeof(rz_word));
#else
  (void)words;
  rz_page *page = RZ_PAGE_OF(block);
  ((rz_word *)block)->pointer = page->free;
  page->free = block;
  if (RZ_UNLIKELY(--page->countdown == 0)) {
    page->next_due = rz.pool.due;
    rz.pool.due = page;
    if (RZ_LAZY) {
      rz_pool_review();
    }
  }
#endif
}

#endif
