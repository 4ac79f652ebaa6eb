#include "heap.h"

#include "../reactive/channel.h"
#include "../reactive/signals.h"
#include "../values/array.h"
#include "../values/text.h"

/* Dead cells wait on a stack that runs through their headers: a dead cell needs neither its count
 * nor its tag, and those 48 bits hold the address of a word. */
RZ_INLINE void rz_heap_link_dead(rz_ref cell, rz_ref below) {
  uint64_t word = (uintptr_t)below / sizeof(rz_word);
  cell->count = (uint32_t)word;
  cell->info = (uint32_t)(word >> 32) << 16 | (cell->info & 0xffff);
}

RZ_INLINE rz_ref rz_heap_dead_below(rz_ref cell) {
  uint64_t word = (uint64_t)RZ_TAG(cell) << 32 | cell->count;
  return (rz_ref)(uintptr_t)(word * sizeof(rz_word));
}

/* Lets go of what a special cell holds beside references, and says how many of those it has. */
static size_t rz_heap_finalise(rz_ref cell) {
  switch (RZ_LAYOUT(cell)) {
  case RZ_LAYOUT_ARRAY:
    return RZ_HAS_ARRAYS ? rz_array_references(cell) : 0;
  case RZ_LAYOUT_CHANNEL:
    rz_channel_close(cell);
    return 0;
  case RZ_LAYOUT_LONG_STRING:
    rz_string_free_bytes(cell);
    return 0;
  default:
    rz_signal_retire(cell);
    return 2;
  }
}

/* The top of the stack is kept out of memory, so that a list never touches the rest. */
typedef struct {
  rz_ref top; /* or NULL, whether or not others wait */
  rz_ref waiting;
} rz_dead_stack;

RZ_INLINE void rz_heap_lower(rz_dead_stack *dead, rz_ref field) {
  if (!rz_dec_to_zero(field) || rz_lazy_postpone(field)) {
    return;
  }
  if (dead->top != NULL) {
    rz_heap_link_dead(dead->top, dead->waiting);
    dead->waiting = dead->top;
  }
  dead->top = field;
}

/* Frees the top cell, which has `refs` references from slot `first` on, and says whether more are
 * dead. */
RZ_INLINE bool rz_heap_free_top(rz_dead_stack *dead, size_t first, size_t refs, bool is_array) {
  rz_ref cell = dead->top;
  const rz_word *fields = RZ_FIELDS(cell) + first;
  size_t words = RZ_WORDS(cell);
  dead->top = NULL;
  /* Most cells have one or two references, which are spared the loop. */
  if (refs > 0) {
    rz_heap_lower(dead, fields[0].ref);
    if (refs > 1) {
      rz_heap_lower(dead, fields[1].ref);
      for (size_t slot = 2; slot < refs; slot++) {
        rz_heap_lower(dead, fields[slot].ref);
      }
    }
  }
  if (RZ_HAS_ARRAYS && is_array) {
    rz_array_free(cell);
  } else {
    rz_heap_free(cell, words, (cell->info & RZ_POOLED) != 0);
  }
  if (dead->top != NULL) {
    return true;
  }
  if (dead->waiting == NULL) {
    return false;
  }
  dead->top = dead->waiting;
  dead->waiting = rz_heap_dead_below(dead->top);
  return true;
}

static RZ_NOINLINE void rz_heap_destroy_any(rz_dead_stack dead) {
  for (bool has_more = true; has_more;) {
    size_t layout = RZ_LAYOUT(dead.top);
    /* A graph of signals is mostly these first two by turns: a signal, and its tail. */
    if (layout == RZ_LAYOUT_SCALAR_SIGNAL) {
      rz_signal_retire(dead.top);
      has_more = rz_heap_free_top(&dead, 1, 1, false);
    } else if (layout == 1) {
      has_more = rz_heap_free_top(&dead, 0, 1, false);
    } else if (layout < RZ_FIRST_SPECIAL_LAYOUT) {
      has_more = rz_heap_free_top(&dead, 0, layout, false);
    } else if (layout == RZ_LAYOUT_REF_SIGNAL) {
      rz_signal_retire(dead.top);
      has_more = rz_heap_free_top(&dead, 0, 2, false);
    } else {
      size_t refs = rz_heap_finalise(dead.top);
      has_more = rz_heap_free_top(&dead, 0, refs, layout == RZ_LAYOUT_ARRAY);
    }
  }
}

/* Plain data is destroyed in a loop that makes no call, and so saves no register. */
RZ_INLINE void rz_heap_destroy_plain(rz_dead_stack dead) {
  while (RZ_LIKELY(RZ_LAYOUT(dead.top) < RZ_FIRST_SPECIAL_LAYOUT)) {
    if (!rz_heap_free_top(&dead, 0, RZ_LAYOUT(dead.top), false)) {
      return;
    }
  }
  rz_heap_destroy_any(dead);
}

void rz_heap_destroy(rz_ref cell) {
  if (rz_lazy_postpone(cell)) {
    return;
  }
  int64_t frees_before = rz.counters.frees;
  rz_heap_destroy_plain((rz_dead_stack){cell, NULL});
  RZ_COUNT_PEAK(max_release, rz.counters.frees - frees_before);
}

void rz_heap_drop(rz_ref value) {
  rz_dec(value);
}

rz_ref rz_heap_alloc(const rz_shape *shape) {
  return rz_alloc(shape);
}

rz_ref rz_heap_reuse(rz_ref token, const rz_shape *shape) {
  return token != NULL ? rz_reuse(token, shape) : rz_alloc(shape);
}

void rz_heap_release_shared(rz_ref cell, uint32_t kept_slots) {
  for (; kept_slots != 0; kept_slots &= kept_slots - 1) {
    rz_inc(RZ_FIELDS(cell)[__builtin_ctz(kept_slots)].ref);
  }
  rz_dec_shared(cell);
}

/* Says whether the cell was unique, and so is now the caller's to reuse or discard. */
RZ_INLINE bool release_fields(rz_ref cell, uint32_t kept_slots) {
  if (!RZ_IS_UNIQUE(cell)) {
    rz_heap_release_shared(cell, kept_slots);
    return false;
  }
  uint32_t all_slots = (uint32_t)((UINT64_C(1) << RZ_LAYOUT(cell)) - 1);
  for (uint32_t slots = all_slots & ~kept_slots; slots != 0; slots &= slots - 1) {
    rz_dec(RZ_FIELDS(cell)[__builtin_ctz(slots)].ref);
  }
  return true;
}

void rz_heap_release(rz_ref cell, uint32_t kept_slots) {
  if (release_fields(cell, kept_slots)) {
    rz_discard(cell, RZ_WORDS(cell));
  }
}

rz_ref rz_heap_empty(rz_ref cell, uint32_t kept_slots) {
  return release_fields(cell, kept_slots) ? rz_token(cell) : NULL;
}
