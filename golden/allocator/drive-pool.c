/* Drives the pool on a platform that counts, and that ruins what is discarded. Prints figures. */
#include "pages.c"
#include "pool.c"

#include <stdio.h>
#include <stdlib.h>

enum { BLOCKS = 400000, SHUFFLING_STRIDE = 7919 };

rz_state rz;
static rz_word *blocks[BLOCKS];
static size_t discarded;

void *rz_platform_take_region(size_t size) {
  return malloc(size);
}

void rz_platform_discard(void *start, size_t size) {
  memset(start, 0xff, size);
  discarded += size;
}

void *rz_platform_resize_block(void *block, size_t size) {
  return realloc(block, size);
}

void rz_platform_free_block(void *block) {
  free(block);
}

void rz_census_count(size_t words, ptrdiff_t count) {
  (void)words;
  (void)count;
}

void rz_fail_out_of_memory(void) {
  abort();
}

void rz_fail_stack_overflow(void) {
  abort();
}

static void take_every(size_t step, size_t words) {
  for (size_t index = 0; index < BLOCKS; index += step) {
    blocks[index] = rz_pool_take(words);
    blocks[index][0].integer = blocks[index][words - 1].integer = (int64_t)index;
  }
}

/* In a scattered order. A block that was handed out twice, or discarded, has lost its mark. */
static void give_every(size_t step, size_t words) {
  for (uint64_t turn = 0; turn < BLOCKS; turn += step) {
    int64_t index = (int64_t)(turn * SHUFFLING_STRIDE % BLOCKS);
    if (blocks[index][0].integer != index || blocks[index][words - 1].integer != index) {
      abort();
    }
    rz_pool_give(blocks[index], words);
  }
}

static size_t count_jumps(size_t words) {
  size_t jumps = 0;
  for (size_t index = 1; index < BLOCKS; index++) {
    jumps += blocks[index] != blocks[index - 1] + words;
  }
  return jumps;
}

static void show(const char *name, size_t figure) {
  printf("%s %zu\n", name, figure);
}

int main(void) {
  rz.pages.budget = SIZE_MAX / 2;
  rz_pool_start();
  take_every(1, 6);
  show("first", rz.pages.used);
  give_every(2, 6);
  take_every(2, 6);
  show("refilled", rz.pages.used);
  give_every(1, 6);
  take_every(1, 5);
  show("resized", rz.pages.used);
  show("jumps", count_jumps(5));

  give_every(1, 5);
  rz_pages_release_idle();
  show("discardedAtOnce", discarded);
  take_every(2, 5);
  give_every(2, 5);
  rz_pages_release_idle();
  show("afterUse", rz.pages.used);
  rz_pages_release_idle();
  show("idle", rz.pages.used);
  show("discarded", discarded);

  take_every(1, 6);
  give_every(1, 6);
  void *block = rz_pages_resize_block(NULL, 0, 8 * RZ_MEBIBYTE);
  show("besideBlock", rz.pages.used);
  rz_pages_free_block(block, 8 * RZ_MEBIBYTE);
}
