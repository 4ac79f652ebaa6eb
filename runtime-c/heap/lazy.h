/* Constant-time memory management: a pool of cells of one size, and a free list of dead cells that
 * still hold their fields. `docs/machine.md` has the rules. */
#ifndef RZ_LAZY_H
#define RZ_LAZY_H

#include "../inspect/counters.h"
#include "cell.h"

/* A limit of 0 lets the pool grow on demand. */
void rz_lazy_start(uint64_t heap_limit);

/* Frees the top of the free list, drops its fields, and gives its block. */
rz_ref rz_lazy_reclaim(void) __attribute__((returns_nonnull));

/* The same, for when the block is not wanted yet. The free list may be empty. */
void rz_lazy_reclaim_one(void);
void rz_lazy_drain(void);

/* Reclaims a few cells, in case only they share this one. Says whether it is then unique. */
bool rz_lazy_reclaim_holders(rz_ref cell);

/* For when no block is blank. Under the sanitizers none ever is: each comes from `malloc`. */
rz_word *rz_lazy_grow(void) __attribute__((returns_nonnull));
void rz_lazy_free_block(void *block);

/* A dead cell needs only its number of references, so the rest of its header holds the link. */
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
  return (cell->info & (RZ_POOLED | RZ_REACTIVE)) == RZ_POOLED;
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

RZ_INLINE void *rz_lazy_take(void) {
#if RZ_CELLS_ARE_BLOCKS
  rz_lazy_reclaim_one();
  return rz_lazy_grow();
#else
  if (rz.lazy.dead != NULL) {
    return rz_lazy_reclaim();
  }
  rz_word *block = rz.lazy.blank;
  if (RZ_UNLIKELY(block == NULL)) {
    block = rz_lazy_grow();
  }
  rz.lazy.blank = block->pointer;
  return block;
#endif
}

RZ_INLINE void rz_lazy_give(void *block) {
#if RZ_CELLS_ARE_BLOCKS
  rz_lazy_free_block(block);
#else
  ((rz_word *)block)->pointer = rz.lazy.blank;
  rz.lazy.blank = block;
#endif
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
