#include "heap.h"

#include "channel.h"
#include "signals.h"
#include "text.h"

/* Dead cells wait on a stack that runs through their headers: a dead cell needs neither its count
 * nor its tag, and those 48 bits hold the address of a word. */
RZ_INLINE void rz_heap_link_dead(rz_ref cell, rz_ref below) {
  uintptr_t word = (uintptr_t)below / sizeof(rz_word);
  cell->count = (uint32_t)word;
  cell->info = (uint32_t)(word >> 32) << 16 | (cell->info & 0xffff);
}

RZ_INLINE rz_ref rz_heap_dead_below(rz_ref cell) {
  uintptr_t word = (uintptr_t)RZ_TAG(cell) << 32 | cell->count;
  return (rz_ref)(word * sizeof(rz_word));
}

/* Lets go of what a special cell holds beside references, and says how many of those it has. */
static size_t rz_heap_finalise(rz_ref cell) {
  switch (RZ_LAYOUT(cell)) {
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

/* `next` is the top of the stack, kept out of memory so that a list never touches the rest. */
void rz_heap_destroy(rz_ref cell) {
  rz_ref waiting = NULL;
  int64_t released = 0;
  for (;;) {
    size_t refs = RZ_LAYOUT(cell);
    if (RZ_UNLIKELY(refs >= RZ_FIRST_SPECIAL_LAYOUT)) {
      refs = rz_heap_finalise(cell);
    }
    rz_ref next = NULL;
    for (size_t slot = 0; slot < refs; slot++) {
      rz_ref field = RZ_FIELDS(cell)[slot].ref;
      if (!RZ_IS_CELL(field)) {
        continue;
      }
      RZ_COUNT(decs, !RZ_IS_IMMORTAL(field));
      if (--field->count != 0) {
        continue;
      }
      if (next != NULL) {
        rz_heap_link_dead(next, waiting);
        waiting = next;
      }
      next = field;
    }
    rz_heap_free(cell, RZ_WORDS(cell));
    released++;
    if (next != NULL) {
      cell = next;
    } else if (waiting != NULL) {
      cell = waiting;
      waiting = rz_heap_dead_below(cell);
    } else {
      break;
    }
  }
  RZ_COUNT_PEAK(max_release, released);
}

void rz_heap_drop(rz_ref value) {
  rz_dec(value);
}
