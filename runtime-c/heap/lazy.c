#include "lazy.h"

#include "../failure.h"
#include "../program.h"
#include "../values/array.h"
#include "../values/format.h"
#include "heap.h"

void rz_lazy_start(uint64_t heap_limit) {
  rz.lazy.heap_limit = heap_limit;
  rz.lazy.bytes_left = heap_limit == 0 ? UINT64_MAX : heap_limit;
#if !RZ_CELLS_ARE_BLOCKS
  if (heap_limit != 0) {
    rz_pages_reserve(rz_pages_size(heap_limit));
  }
#endif
}

void rz_lazy_make_room(uint64_t bytes) {
  while (bytes > rz.lazy.bytes_left && rz.lazy.dead != NULL) {
    rz_lazy_reclaim_one();
  }
  if (bytes > rz.lazy.bytes_left) {
    char message[96];
    rz_format(message, sizeof message, "out of memory: live cells fill the heap limit of %jd bytes",
              (intmax_t)rz.lazy.heap_limit);
    rz_fail_with(rz_program.place, message);
  }
}

/* Goes on from a field that died and cannot wait, which is a string or an array of scalars. */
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
RZ_INLINE rz_ref rz_lazy_reclaim_pooled(void) {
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

/* Drops the last few elements that the array on top still holds. It stays until it holds none. */
static void rz_lazy_reclaim_elements(void) {
#if RZ_LAZY
  rz_ref array = rz.lazy.dead;
  int64_t frees_before = rz.counters.frees;
  int64_t end = RZ_ARRAY_HEAD(array)->undropped;
  int64_t start = end > RZ_CELL_WORDS ? end - RZ_CELL_WORDS : 0;
  RZ_ARRAY_HEAD(array)->undropped = start;
  if (start == 0) {
    rz.lazy.dead = rz_lazy_entry_of(array).below;
  }
  for (int64_t offset = start; offset < end; offset++) {
    rz_ref element = RZ_FIELDS(array)[offset].ref;
    RZ_FIELDS(array)[offset].ref = RZ_UNSET;
    rz_dec(element);
  }
  if (start == 0) {
    array->info = RZ_ARRAY_OF_REFS_INFO;
    rz_array_free(array);
  }
  RZ_COUNT_PEAK(max_release, rz.counters.frees - frees_before);
#endif
}

RZ_INLINE bool rz_lazy_top_is_array(void) {
  return RZ_HAS_ARRAYS && rz_lazy_entry_of(rz.lazy.dead).references == RZ_LAYOUT_ARRAY;
}

void rz_lazy_reclaim_one(void) {
  if (rz.lazy.dead != NULL && rz_lazy_top_is_array()) {
    rz_lazy_reclaim_elements();
  }
  if (rz.lazy.dead != NULL && !rz_lazy_top_is_array()) {
    rz_lazy_give(rz_lazy_reclaim_pooled());
  }
}

static RZ_NOINLINE rz_ref rz_lazy_reclaim_past_array(void) {
  rz_lazy_reclaim_one();
  return rz_lazy_take_blank();
}

rz_ref rz_lazy_reclaim(void) {
  return RZ_UNLIKELY(rz_lazy_top_is_array()) ? rz_lazy_reclaim_past_array()
                                             : rz_lazy_reclaim_pooled();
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
