/* Allocating, counting, reusing and freeing cells. */
#ifndef RZ_HEAP_H
#define RZ_HEAP_H

#include "../inspect/counters.h"
#include "../inspect/inspect.h"
#include "cell.h"
#include "lazy.h"
#include "pool.h"

/* Frees a cell whose count has reached 0, and all that only it kept alive. With a pool, whatever
 * may wait goes on the free list instead. */
void rz_heap_destroy(rz_ref cell);

/* What generated code does in line, as calls, which spare the C compiler a fifth of its work on a
 * large program. `kept_slots` has a bit for each field that the caller goes on to own. */
void rz_heap_drop(rz_ref value);
rz_ref rz_heap_alloc(const rz_shape *shape) __attribute__((returns_nonnull));
rz_ref rz_heap_reuse(rz_ref token, const rz_shape *shape) __attribute__((returns_nonnull));
void rz_heap_release(rz_ref cell, uint32_t kept_slots);
void rz_heap_release_shared(rz_ref cell, uint32_t kept_slots);
/* A release that gives a token. */
rz_ref rz_heap_empty(rz_ref cell, uint32_t kept_slots);

/* Makes a cell of a block. One with a size of its own pays off a dead cell all the same, so that
 * the heap never grows while the free list holds anything. */
RZ_INLINE rz_ref rz_heap_adopt(rz_ref cell, const rz_shape *shape, uint32_t info) {
  if (RZ_LAZY && (info & RZ_POOLED) == 0) {
    rz_lazy_reclaim_one();
    rz_lazy_charge(rz_lazy_charge_of(info));
  }
  cell->count = 1;
  cell->info = info;
  rz_inspect_alloc(cell, shape);
  RZ_COUNT(allocs, 1);
  RZ_COUNT_PEAK(peak_live, rz.counters.allocs - rz.counters.frees);
  return cell;
}

/* For a cell whose size or layout is not that of its shape. */
RZ_INLINE rz_ref rz_alloc_with_info(const rz_shape *shape, uint32_t info) {
  if (RZ_LAZY && (info & RZ_POOLED) != 0) {
    return rz_heap_adopt(rz_lazy_take(), shape, info);
  }
  return rz_heap_adopt(rz_pool_take(RZ_HEADER_WORDS + RZ_INFO_WORDS(info)), shape, info);
}

RZ_INLINE rz_ref rz_alloc(const rz_shape *shape) {
  return rz_alloc_with_info(shape, shape->info);
}

RZ_INLINE void rz_heap_free(rz_ref cell, size_t words, bool is_pooled) {
  RZ_COUNT(frees, 1);
  rz_inspect_free(cell);
  if (RZ_LAZY && is_pooled) {
    rz_lazy_give(cell);
  } else {
    if (RZ_LIMITED) {
      rz_lazy_refund_cell(cell);
    }
    rz_pool_give(cell, RZ_HEADER_WORDS + words);
  }
}

/* The forms that end in `_cell` are for a reference that is known not to be an immediate. */
RZ_INLINE void rz_inc_cell(rz_ref cell) {
  RZ_COUNT(incs, !RZ_IS_IMMORTAL(cell));
  cell->count++;
}

RZ_INLINE void rz_inc(rz_ref value) {
  if (RZ_IS_CELL(value)) {
    rz_inc_cell(value);
  }
}

/* Lowers a count, and says whether the cell is now the caller's to destroy. */
RZ_INLINE bool rz_dec_cell_to_zero(rz_ref cell) {
  RZ_COUNT(decs, !RZ_IS_IMMORTAL(cell));
  return --cell->count == 0;
}

RZ_INLINE bool rz_dec_to_zero(rz_ref value) {
  return RZ_IS_CELL(value) && rz_dec_cell_to_zero(value);
}

RZ_INLINE void rz_dec_cell(rz_ref cell) {
  if (rz_dec_cell_to_zero(cell)) {
    rz_heap_destroy(cell);
  }
}

RZ_INLINE void rz_dec(rz_ref value) {
  if (RZ_IS_CELL(value)) {
    rz_dec_cell(value);
  }
}

/* Generated code that does the work of `rz_heap_destroy` for one type. It recurses, and so leaves
 * what lies deeper than this to that function. */
typedef void rz_destroyer(rz_ref cell, int depth);
enum { RZ_DEEPEST_DESTROYER = 64 };

RZ_INLINE void rz_dec_cell_with(rz_ref cell, rz_destroyer *destroy) {
  if (rz_dec_cell_to_zero(cell)) {
    int64_t frees_before = rz.counters.frees;
    destroy(cell, 0);
    RZ_COUNT_PEAK(max_release, rz.counters.frees - frees_before);
  }
}

RZ_INLINE void rz_dec_with(rz_ref value, rz_destroyer *destroy) {
  if (RZ_IS_CELL(value)) {
    rz_dec_cell_with(value, destroy);
  }
}

/* Drops a cell that is known not to be unique. */
RZ_INLINE void rz_dec_shared(rz_ref cell) {
  RZ_COUNT(decs, !RZ_IS_IMMORTAL(cell));
  cell->count--;
}

/* A reference to an immortal cell, for a use that will drop it. */
RZ_INLINE rz_ref rz_own(void *immortal) {
  rz_ref cell = immortal;
  cell->count++;
  return cell;
}

/* Frees a unique cell whose fields have moved elsewhere. Of those, only a signal is not of the
 * pool, and its size mostly tells. */
RZ_INLINE void rz_discard(rz_ref cell, size_t words) {
  RZ_COUNT(decs, 1);
  RZ_COUNT_PEAK(max_release, 1);
  bool size_tells = RZ_WORDS_OF(rz_signal) > RZ_CELL_WORDS;
  rz_heap_free(cell, words, size_tells ? words <= RZ_CELL_WORDS : (cell->info & RZ_POOLED) != 0);
}

/* Consumes a cell, so that the caller owns the fields that it has read from it. */
RZ_INLINE void rz_open(rz_ref cell) {
  if (RZ_IS_UNIQUE(cell)) {
    rz_discard(cell, RZ_WORDS(cell));
    return;
  }
  for (size_t slot = 0; slot < RZ_LAYOUT(cell); slot++) {
    rz_inc(RZ_FIELDS(cell)[slot].ref);
  }
  rz_dec_shared(cell);
}

/* A token is an emptied unique cell, or NULL. */
RZ_INLINE rz_ref rz_token(rz_ref cell) {
  rz_inspect_empty(cell);
  return cell;
}

/* Reuses a cell that already has the header of the shape. */
RZ_INLINE rz_ref rz_reuse_alike(rz_ref token, const rz_shape *shape) {
  RZ_COUNT(reuses, 1);
  rz_inspect_reuse(token, shape);
  return token;
}

RZ_INLINE rz_ref rz_reuse(rz_ref token, const rz_shape *shape) {
  token->info = shape->info;
  return rz_reuse_alike(token, shape);
}

/* Data that is being built from the top down. `slot` is NULL until it has a first cell. */
typedef struct {
  rz_ref root;
  rz_word *slot;
#if RZ_LAZY
  rz_ref undecided; /* the first cell that is marked as reactive only on account of the hole */
#endif
} rz_hole;

RZ_INLINE rz_hole rz_hole_open(void) {
  return (rz_hole){.root = RZ_UNSET};
}

RZ_INLINE rz_ref rz_hole_close(rz_hole hole, rz_ref value) {
  if (hole.slot == NULL) {
    return value;
  }
  hole.slot->ref = value;
  return hole.root;
}

RZ_INLINE rz_hole rz_hole_link(rz_hole hole, rz_ref cell, size_t slot) {
  return (rz_hole){.root = rz_hole_close(hole, cell), .slot = &RZ_FIELDS(cell)[slot]};
}

#if RZ_LAZY
/* These are for data that may turn out to be reactive. Each cell is marked as it is linked, and the
 * marks lead the way back down if they prove wrong. */
RZ_INLINE rz_hole rz_hole_link_reactive(rz_hole hole, rz_ref cell, size_t slot) {
  rz_hole next = rz_hole_link(hole, cell, slot);
  if (!RZ_IS_REACTIVE(cell)) {
    next.undecided = hole.undecided != NULL ? hole.undecided : cell;
    cell->info |= RZ_REACTIVE;
  }
  return next;
}

RZ_INLINE rz_ref rz_hole_close_reactive(rz_hole hole, rz_ref value) {
  rz_ref root = rz_hole_close(hole, value);
  if (!RZ_IS_REACTIVE(value)) {
    rz_lazy_unmark_chain(hole.undecided);
  }
  return root;
}
#endif

RZ_INLINE int64_t rz_same_cell(rz_ref left, rz_ref right) {
  return left == right;
}

RZ_INLINE int64_t rz_keep_alive(rz_ref value) {
  (void)value;
  return 0;
}

#endif
