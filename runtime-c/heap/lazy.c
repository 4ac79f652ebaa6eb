#include "lazy.h"

#include "../failure.h"
#include "../inspect/census.h"
#include "../program.h"
#include "../values/format.h"
#include "heap.h"

enum {
  RZ_LAZY_BLOCK_WORDS = RZ_HEADER_WORDS + RZ_CELL_WORDS,
  RZ_LAZY_BLOCK_SIZE = RZ_LAZY_BLOCK_WORDS * sizeof(rz_word),
  /* A traced build has longer headers, but must run out at the same allocation. */
  RZ_LAZY_CHARGED_SIZE = (1 + RZ_CELL_WORDS) * sizeof(rz_word)
};

void rz_lazy_start(uint64_t heap_limit) {
  rz.lazy.heap_limit = heap_limit;
  rz.lazy.blocks_left = heap_limit == 0 ? UINT64_MAX : heap_limit / RZ_LAZY_CHARGED_SIZE;
#if !RZ_CELLS_ARE_BLOCKS
  if (heap_limit == 0 || rz.lazy.blocks_left == 0) {
    return;
  }
  rz_pages_touch_first_chunk();
  /* Linking the blocks touches every page. */
  rz.lazy.blank = rz_pages_take_region(rz_pages_size(rz.lazy.blocks_left * RZ_LAZY_BLOCK_SIZE));
  rz_pool_link(rz.lazy.blank, rz.lazy.blocks_left, RZ_LAZY_BLOCK_WORDS);
  rz_census_add(RZ_CENSUS_POOL, rz.lazy.blocks_left);
  rz.lazy.blocks_left = 0;
#endif
}

RZ_COLD static _Noreturn void rz_lazy_fail(void) {
  char message[96];
  rz_format(message, sizeof message, "out of memory: live cells fill the heap limit of %jd bytes",
            (intmax_t)rz.lazy.heap_limit);
  rz_fail_with(rz_program.place, message);
}

rz_word *rz_lazy_grow(void) {
#if !RZ_LIBRARY
  if (rz.lazy.blocks_left == 0) {
    rz_lazy_fail();
  }
#endif
#if RZ_CELLS_ARE_BLOCKS
  rz.lazy.blocks_left--;
  return rz_pages_resize_block(NULL, 0, RZ_LAZY_BLOCK_SIZE);
#else
  return rz_census_supply(RZ_CENSUS_POOL, RZ_LAZY_BLOCK_WORDS);
#endif
}

void rz_lazy_free_block(void *block) {
  rz.lazy.blocks_left++;
  rz_pages_free_block(block, RZ_LAZY_BLOCK_SIZE);
}

/* Goes on from a field that died and cannot wait, which is a string or an array. */
static RZ_NOINLINE rz_ref rz_lazy_finish_reclaim(rz_ref cell, size_t slot, size_t references) {
  int64_t frees_before = rz.counters.frees - 1;
  rz_heap_destroy(RZ_FIELDS(cell)[slot].ref);
  while (++slot < references) {
    rz_dec(RZ_FIELDS(cell)[slot].ref);
  }
  RZ_COUNT_PEAK(max_release, rz.counters.frees - frees_before);
  return cell;
}

/* Its one call comes last, so it saves no register. */
rz_ref rz_lazy_reclaim(void) {
  rz_ref cell = rz.lazy.dead;
  rz_lazy_entry entry = rz_lazy_entry_of(cell);
  rz.lazy.dead = entry.below;
  RZ_COUNT(frees, 1);
  RZ_COUNT_PEAK(max_release, 1);
  rz_inspect_free(cell);
  for (size_t slot = 0; slot < entry.references; slot++) {
    rz_ref field = RZ_FIELDS(cell)[slot].ref;
    if (!RZ_IS_CELL(field)) {
      continue;
    }
    RZ_COUNT(decs, !RZ_IS_IMMORTAL(field));
    if (--field->count == 0 && !rz_lazy_postpone(field)) {
      return rz_lazy_finish_reclaim(cell, slot, entry.references);
    }
  }
  return cell;
}

void rz_lazy_reclaim_one(void) {
  if (rz.lazy.dead != NULL) {
    rz_lazy_give(rz_lazy_reclaim());
  }
}

void rz_lazy_drain(void) {
  while (rz.lazy.dead != NULL) {
    rz_lazy_reclaim_one();
  }
}

bool rz_lazy_reclaim_holders(rz_ref cell) {
  enum { MOST_RECLAIMED = 8 };
  for (int reclaimed = 0; reclaimed < MOST_RECLAIMED && !RZ_IS_UNIQUE(cell); reclaimed++) {
    rz_lazy_reclaim_one();
  }
  return RZ_IS_UNIQUE(cell);
}

static rz_ref rz_lazy_marked_field(rz_ref cell) {
  for (size_t slot = 0; slot < RZ_LAYOUT(cell); slot++) {
    if (RZ_IS_REACTIVE(RZ_FIELDS(cell)[slot].ref)) {
      return RZ_FIELDS(cell)[slot].ref;
    }
  }
  return NULL;
}

void rz_lazy_unmark_chain(rz_ref cell) {
  for (; cell != NULL; cell = rz_lazy_marked_field(cell)) {
    cell->info &= ~RZ_REACTIVE;
  }
}
