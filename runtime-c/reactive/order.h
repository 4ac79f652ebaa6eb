/* Labels that rise along the signal list, so that two positions compare in constant time. */
#ifndef RZ_ORDER_H
#define RZ_ORDER_H

#include "signals.h"

/* Spreads the labels around a signal that has none yet, and gives it one. */
void rz_order_make_room(rz_signal *signal);

/* The end of the list has the label 0, and subtraction wraps, so it also serves as 2^64. */
RZ_INLINE void rz_order_assign(rz_signal *signal) {
  const uint64_t longest_stride = (uint64_t)1 << 36;
  uint64_t below = signal->previous->order;
  /* More signals tend to follow at the same place, so most of the gap is left for them. */
  uint64_t stride = (signal->next->order - 1 - below) / 32;
  signal->order = below + (stride < longest_stride ? stride : longest_stride);
  if (RZ_UNLIKELY(stride == 0)) {
    rz_order_make_room(signal);
  }
}

#endif
