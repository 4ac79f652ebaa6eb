/* The memory of the core and of the world, from the arena. It stands in for `heap/pages.c`. */
#include "../../heap/lazy.h"
#include "../../heap/pages.h"
#include "arena.h"

/* Dead cells that wait to be reclaimed do not count as a full heap. */
static void *rz_pages_take_block(size_t size) {
  for (;;) {
    void *block = rz_arena_take(size);
    if (block != NULL) {
      return block;
    }
    if (!RZ_LAZY || rz.lazy.dead == NULL) {
      rz_fail_out_of_memory();
    }
    rz_lazy_reclaim_one();
  }
}

void *rz_pages_resize_block(void *block, size_t old_size, size_t new_size) {
  rz_stack_check();
  void *resized = rz_pages_take_block(new_size);
  if (block != NULL) {
    memcpy(resized, block, old_size < new_size ? old_size : new_size);
    rz_arena_give(block, old_size);
  }
  return resized;
}

void rz_pages_free_block(void *block, size_t size) {
  if (block != NULL) {
    rz_arena_give(block, size);
  }
}

/* The world does not know its sizes, so each block has its own in the word before it. */
void *rzw_resize(void *memory, size_t size) {
  rz_word *old = memory != NULL ? (rz_word *)memory - 1 : NULL;
  size_t whole = sizeof(rz_word) + size;
  rz_word *block = rz_pages_resize_block(old, old != NULL ? (size_t)old->integer : 0, whole);
  block->integer = (int64_t)whole;
  return block + 1;
}

void rzw_free(void *memory) {
  if (memory != NULL) {
    rz_word *block = (rz_word *)memory - 1;
    rz_arena_give(block, (size_t)block->integer);
  }
}
