/* Constant-time memory management: a pool of cells of one size, and a free list of dead cells that
 * still hold their fields. `docs/machine.md` has the rules. */
#ifndef RZ_LAZY_H
#define RZ_LAZY_H

#include "../inspect/counters.h"
#include "cell.h"
#include "pool.h"

/* A library has no limit but its block. */
#define RZ_LIMITED (RZ_LAZY && !RZ_LIBRARY)

enum {
  RZ_LAZY_BLOCK_WORDS = RZ_HEADER_WORDS + RZ_CELL_WORDS,
  /* A traced build has longer headers, but must run out at the same allocation. */
  RZ_CHARGE_OF_POOLED = (1 + RZ_CELL_WORDS) * sizeof(rz_word)
};

/* A limit of 0 is none. */
void rz_lazy_start(uint64_t heap_limit);

/* Reclaims the top of the free list, and gives a block of the pool. */
rz_ref rz_lazy_reclaim(void) __attribute__((returns_nonnull));

/* For when no block is wanted yet. The free list may be empty. */
void rz_lazy_reclaim_one(void);
void rz_lazy_drain(void);

/* Reclaims until the bytes fit within the limit, or else raises the runtime error. */
RZ_COLD void rz_lazy_make_room(uint64_t bytes);

RZ_INLINE void rz_lazy_charge(uint64_t bytes) {
  if (RZ_LIMITED) {
    if (RZ_UNLIKELY(bytes > rz.lazy.bytes_left)) {
      rz_lazy_make_room(bytes);
    }
    rz.lazy.bytes_left -= bytes;
  }
}

RZ_INLINE void rz_lazy_refund(uint64_t bytes) {
  if (RZ_LIMITED) {
    rz.lazy.bytes_left += bytes;
  }
}

/* For a cell outside the pool. Its text or its elements are charged apart. */
RZ_INLINE uint64_t rz_lazy_charge_of(uint32_t info) {
  switch (info & 0xff) {
  case RZ_LAYOUT_ARRAY:
    return RZ_CHARGE_OF_ARRAY;
  case RZ_LAYOUT_SCALAR_SIGNAL:
  case RZ_LAYOUT_REF_SIGNAL:
  case RZ_LAYOUT_INDIRECTION:
    return RZ_CHARGE_OF_SIGNAL;
  case RZ_LAYOUT_CHANNEL:
    return RZ_CHARGE_OF_CHANNEL;
  default:
    return RZ_CHARGE_OF_STRING;
  }
}

RZ_INLINE void rz_lazy_refund_cell(rz_ref cell) {
  bool owns_text = RZ_LAYOUT(cell) == 0 || RZ_LAYOUT(cell) == RZ_LAYOUT_LONG_STRING;
  uint64_t text = owns_text ? (uint64_t)((rz_string *)(void *)cell)->size : 0;
  rz_lazy_refund(rz_lazy_charge_of(cell->info) + text);
}

/* Reclaims a few cells, in case only they share this one. Says whether it is then unique. */
bool rz_lazy_reclaim_holders(rz_ref cell);

/* A dead cell needs only its layout, so the rest of its header holds the link. */
enum { RZ_LAZY_LINK_BITS = 56 };

RZ_INLINE void rz_lazy_link(rz_ref cell, rz_ref below) {
#if RZ_INSPECT
  cell->dead_below = below;
#else
  uint64_t link = (uint64_t)RZ_LAYOUT(cell) << RZ_LAZY_LINK_BITS | (uintptr_t)below;
  memcpy(cell, &link, sizeof link);
#endif
}

typedef struct {
  rz_ref below;
  size_t references;
} rz_lazy_entry;

RZ_INLINE rz_lazy_entry rz_lazy_entry_of(rz_ref cell) {
#if RZ_INSPECT
  return (rz_lazy_entry){cell->dead_below, RZ_LAYOUT(cell)};
#else
  uint64_t link;
  memcpy(&link, cell, sizeof link);
  uintptr_t below = link & (((uint64_t)1 << RZ_LAZY_LINK_BITS) - 1);
  return (rz_lazy_entry){(rz_ref)below, link >> RZ_LAZY_LINK_BITS};
#endif
}

RZ_INLINE bool rz_lazy_may_wait(rz_ref cell) {
  return RZ_LIKELY((cell->info & (RZ_POOLED | RZ_REACTIVE)) == RZ_POOLED) ||
         (RZ_HAS_ARRAYS && cell->info == RZ_ARRAY_OF_REFS_INFO);
}

/* Puts a cell whose count has reached 0 on the free list, if it may wait there. */
RZ_INLINE bool rz_lazy_postpone(rz_ref cell) {
  if (!RZ_LAZY || RZ_UNLIKELY(!rz_lazy_may_wait(cell))) {
    return false;
  }
  rz_lazy_link(cell, rz.lazy.dead);
  rz.lazy.dead = cell;
  return true;
}

RZ_INLINE void *rz_lazy_take_blank(void) {
  rz_lazy_charge(RZ_CHARGE_OF_POOLED);
  return rz_pool_take(RZ_LAZY_BLOCK_WORDS);
}

RZ_INLINE void *rz_lazy_take(void) {
#if RZ_CELLS_ARE_BLOCKS
  rz_lazy_reclaim_one();
#else
  if (rz.lazy.dead != NULL) {
    return rz_lazy_reclaim();
  }
#endif
  return rz_lazy_take_blank();
}

RZ_INLINE void rz_lazy_give(void *block) {
  rz_lazy_refund(RZ_CHARGE_OF_POOLED);
  rz_pool_give(block, RZ_LAZY_BLOCK_WORDS);
}

/* For each field of a new cell that may be reactive. */
RZ_INLINE void rz_inherit(rz_ref cell, rz_ref field) {
  if (RZ_LAZY && RZ_IS_CELL(field)) {
    cell->info |= field->info & RZ_REACTIVE;
  }
}

RZ_INLINE void rz_inherit_all(rz_ref cell) {
  for (size_t slot = 0; RZ_LAZY && slot < RZ_LAYOUT(cell); slot++) {
    rz_inherit(cell, RZ_FIELDS(cell)[slot].ref);
  }
}

/* Takes the mark off a cell, off the one marked cell among its fields, and so on down. */
void rz_lazy_unmark_chain(rz_ref cell);

#endif
