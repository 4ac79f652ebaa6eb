/* A page in use is current, full or open. Blocks come from the current page of their size until it
 * is full. A full page opens once a share of it is free, and the next current page is an open one
 * if there is any. */
#include "pool.h"

#include "../inspect/census.h"

enum {
  RZ_PAGE_WORDS = (RZ_PAGE_SIZE - sizeof(rz_page)) / sizeof(rz_word),
  /* A page that opened at its first free would send most allocations down the slow path. */
  RZ_OPENING_SHARE = 16
};

void rz_pool_start(void) {
  for (size_t words = 0; words < RZ_POOL_CLASSES; words++) {
    rz.pool.current[words] = &rz.pool.no_page;
  }
}

static int32_t rz_pool_capacity(const rz_page *page) {
  return RZ_PAGE_WORDS / page->words;
}

static int32_t rz_pool_used_at_opening(const rz_page *page) {
  int32_t capacity = rz_pool_capacity(page);
  return capacity - capacity / RZ_OPENING_SHARE - 1;
}

/* The page is next due when it should open, or when it is empty. A census must see every free. */
static void rz_pool_start_countdown(rz_page *page) {
  int32_t frees = page->link != NULL ? page->used : page->used - rz_pool_used_at_opening(page);
  page->countdown = page->countdown_start = rz.census.file != NULL ? 1 : frees;
}

static void rz_pool_open(rz_page *page) {
  page->link = &rz.pool.open[page->words];
  page->next = *page->link;
  *page->link = page;
  if (page->next != NULL) {
    page->next->link = &page->next;
  }
}

static void rz_pool_close(rz_page *page) {
  *page->link = page->next;
  if (page->next != NULL) {
    page->next->link = page->link;
  }
  page->link = NULL;
}

void rz_pool_review(void) {
  while (rz.pool.due != NULL) {
    rz_page *page = rz.pool.due;
    rz.pool.due = page->next_due;
    int32_t freed = (int32_t)(page->countdown_start - page->countdown);
    page->used -= freed;
    rz_census_count((size_t)page->words, -freed);
    if (page->link == NULL && page->used <= rz_pool_used_at_opening(page)) {
      rz_pool_open(page);
    }
    if (page->used == 0) {
      rz_pool_close(page);
      rz_pages_give(page);
    } else {
      rz_pool_start_countdown(page);
    }
  }
}

/* Its blocks are taken in address order. The header leaves it no power of two of them: a path
 * through a balanced tree has strides of such powers, and would fall in one set of the cache. */
static void rz_pool_open_new_page(size_t words) {
  rz_page *page = rz_pages_take();
  page->words = (int32_t)words;
  page->used = 0;
  page->free = (rz_word *)(page + 1);
  rz_word *last = page->free + (size_t)(rz_pool_capacity(page) - 1) * words;
#pragma GCC unroll 4
  for (rz_word *block = page->free; block != last; block += words) {
    block->pointer = block + words;
  }
  last->pointer = NULL;
  rz_pool_open(page);
}

/* Under a census no page is current, so that every allocation comes here. */
static void rz_pool_count_taken(rz_page *page) {
  rz_census_count((size_t)page->words, 1);
  page->used++;
  if (page->free == NULL) {
    rz_pool_close(page);
  }
  rz_pool_start_countdown(page);
}

static void rz_pool_make_current(rz_page *page) {
  rz_page *full = rz.pool.current[page->words];
  if (full != &rz.pool.no_page) {
    full->used = rz_pool_capacity(full);
    rz_pool_start_countdown(full);
  }
  rz_pool_close(page);
  page->countdown = INT64_MAX;
  rz.pool.current[page->words] = page;
}

RZ_NOINLINE void *rz_pool_take_elsewhere(size_t words) {
  rz_pool_review();
  if (rz.pool.open[words] == NULL) {
    rz_pool_open_new_page(words);
  }
  rz_page *page = rz.pool.open[words];
  rz_word *block = page->free;
  page->free = block->pointer;
  if (rz.census.file != NULL) {
    rz_pool_count_taken(page);
  } else {
    rz_pool_make_current(page);
  }
  return block;
}
