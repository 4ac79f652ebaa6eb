#include "pages.h"

#include "idle.h"
#include "pool.h"

enum {
  /* A small program stays in the first chunk, and so never pays for a huge page. */
  RZ_FIRST_CHUNK_PAGES = RZ_MEBIBYTE / RZ_PAGE_SIZE - 2,
  RZ_LATER_CHUNK_PAGES = 16 * RZ_MEBIBYTE / RZ_PAGE_SIZE - 2,
  RZ_KEPT_EMPTY_PAGES = 4 * RZ_MEBIBYTE / RZ_PAGE_SIZE
};

/* An absent page takes no memory and is not charged: it was never touched, or was discarded. */
enum { RZ_PAGE_ABSENT, RZ_PAGE_PRESENT, RZ_PAGE_LEAVING };

/* The start of a region. Its pages follow. */
struct rz_chunk {
  rz_chunk *next_with_room;
  char *pages;
  size_t count;
  size_t absent;
  size_t lowest_absent; /* none below this is */
  bool has_leaving;
  uint8_t states[];
};

/* Neighbours go in one call. */
static void rz_pages_discard_leaving(rz_chunk *chunk) {
  for (size_t start = 0; start < chunk->count; start++) {
    size_t end = start;
    for (; end < chunk->count && chunk->states[end] == RZ_PAGE_LEAVING; end++) {
      chunk->states[end] = RZ_PAGE_ABSENT;
    }
    if (end > start) {
      rz_platform_discard(chunk->pages + start * RZ_PAGE_SIZE, (end - start) * RZ_PAGE_SIZE);
      start = end;
    }
  }
  chunk->has_leaving = false;
  chunk->lowest_absent = 0;
}

static void rz_pages_note_room(rz_chunk *chunk) {
  chunk->next_with_room = rz.pages.with_room;
  rz.pages.with_room = chunk;
}

/* Gives the system up to `count` pages, of those that have been empty longest. */
static void rz_pages_release(size_t count) {
  size_t kept = count < rz.pages.empty_count ? rz.pages.empty_count - count : 0;
  rz_page **cut = &rz.pages.empty;
  for (size_t passed = 0; passed < kept; passed++) {
    cut = &(*cut)->next;
  }
  for (rz_page *page = *cut; page != NULL; page = page->next) {
    rz_chunk *chunk = page->chunk;
    chunk->states[((char *)page - chunk->pages) / RZ_PAGE_SIZE] = RZ_PAGE_LEAVING;
    chunk->has_leaving = true;
    if (chunk->absent++ == 0) {
      rz_pages_note_room(chunk);
    }
    rz.pages.used -= RZ_PAGE_SIZE;
  }
  *cut = NULL;
  rz.pages.empty_count = kept;
  rz.pages.idle_count = 0;
  for (rz_chunk *chunk = rz.pages.with_room; chunk != NULL; chunk = chunk->next_with_room) {
    if (chunk->has_leaving) {
      rz_pages_discard_leaving(chunk);
    }
  }
}

/* Constant-time mode keeps its pages, so that no step waits for the system to map them again. */
bool rz_pages_are_spare(void) {
  rz_pool_review();
  return !RZ_LAZY && rz.pages.empty_count > RZ_KEPT_EMPTY_PAGES;
}

void rz_pages_release_idle(void) {
  if (rz_pages_are_spare()) {
    size_t spare = rz.pages.empty_count - RZ_KEPT_EMPTY_PAGES;
    rz_pages_release(spare < rz.pages.idle_count ? spare : rz.pages.idle_count);
  }
  rz.pages.idle_count = rz.pages.empty_count;
}

static void rz_pages_charge(size_t size) {
  if (size > rz.pages.budget - rz.pages.used) {
    rz_pool_review();
    rz_pages_release(SIZE_MAX);
  }
  if (size > rz.pages.budget - rz.pages.used) {
    rz_fail_out_of_memory();
  }
  rz.pages.used += size;
}

static void rz_pages_add_chunk(size_t count) {
  size_t header = sizeof(rz_chunk) + count;
  rz_chunk *chunk = rz_platform_take_region((count + 2 + header / RZ_PAGE_SIZE) * RZ_PAGE_SIZE);
  if (chunk == NULL) {
    rz_fail_out_of_memory();
  }
  char *pages = (char *)RZ_PAGE_OF((char *)chunk + header + RZ_PAGE_SIZE - 1);
  *chunk = (rz_chunk){.pages = pages, .count = count, .absent = count};
  memset(chunk->states, RZ_PAGE_ABSENT, count);
  rz_pages_note_room(chunk);
  rz.pages.has_chunk = true;
}

/* On a small machine, a whole chunk might not fit beside what is there already. */
static size_t rz_pages_in_next_chunk(void) {
  size_t share = rz.pages.budget / 16 / RZ_PAGE_SIZE;
  if (!rz.pages.has_chunk || share < RZ_FIRST_CHUNK_PAGES) {
    return RZ_FIRST_CHUNK_PAGES;
  }
  return share < RZ_LATER_CHUNK_PAGES ? share : RZ_LATER_CHUNK_PAGES;
}

static rz_page *rz_pages_take_absent(void) {
  rz_pages_charge(RZ_PAGE_SIZE);
  if (rz.pages.with_room == NULL) {
    rz_pages_add_chunk(rz_pages_in_next_chunk());
  }
  rz_chunk *chunk = rz.pages.with_room;
  while (chunk->states[chunk->lowest_absent] != RZ_PAGE_ABSENT) {
    chunk->lowest_absent++;
  }
  chunk->states[chunk->lowest_absent] = RZ_PAGE_PRESENT;
  if (--chunk->absent == 0) {
    rz.pages.with_room = chunk->next_with_room;
  }
  rz_page *page = (void *)(chunk->pages + chunk->lowest_absent * RZ_PAGE_SIZE);
  page->chunk = chunk;
  return page;
}

rz_page *rz_pages_take(void) {
  rz_page *page = rz.pages.empty;
  if (page == NULL) {
    return rz_pages_take_absent();
  }
  rz.pages.empty = page->next;
  if (--rz.pages.empty_count < rz.pages.idle_count) {
    rz.pages.idle_count = rz.pages.empty_count;
  }
  return page;
}

void rz_pages_give(rz_page *page) {
  page->next = rz.pages.empty;
  rz.pages.empty = page;
  rz.pages.empty_count++;
}

void rz_pages_reserve(size_t size) {
  size_t count = size / (RZ_PAGE_SIZE - 2 * sizeof(rz_page)) + RZ_FIRST_CHUNK_PAGES;
  if (count > rz.pages.budget / RZ_PAGE_SIZE) {
    rz_fail_out_of_memory();
  }
  rz_pages_add_chunk(count);
  memset(rz.pages.with_room->pages, 0, count * RZ_PAGE_SIZE);
}

/* Empty pages cannot serve a large block, so the system gets as many of them in exchange. */
static void rz_pages_make_way(size_t growth) {
  if (growth >= RZ_MEBIBYTE && rz_pages_are_spare()) {
    size_t spare = rz.pages.empty_count - RZ_KEPT_EMPTY_PAGES;
    rz_pages_release(spare < growth / RZ_PAGE_SIZE ? spare : growth / RZ_PAGE_SIZE);
  }
}

void *rz_pages_resize_block(void *block, size_t old_size, size_t new_size) {
  rz_stack_check();
  rz_pages_make_way(new_size > old_size ? new_size - old_size : 0);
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
