#include "order.h"

/* After Dietz and Sleator, "Two algorithms for maintaining order in a list": a window of n signals
 * is relabelled once it spans more than a constant times n^2 labels, which makes an insertion cost
 * O(log n) amortised. Here the window doubles, in both directions. */
void rz_order_make_room(rz_signal *signal) {
  const uint64_t slack = 4096;
  const rz_signal *end = &rz.signals.end;
  rz_signal *before = signal->previous;
  rz_signal *after = signal->next;
  uint64_t count = 1;
  uint64_t stride;
  do {
    for (uint64_t reach = count / 2 + 1; reach > 0; reach--) {
      if (before != end) {
        before = before->previous;
        count++;
      }
      if (after != end) {
        after = after->next;
        count++;
      }
    }
    stride = (after->order - 1 - before->order) / (count + 1);
  } while (stride < count * slack && (before != end || after != end));

  uint64_t order = before->order;
  for (rz_signal *inside = before->next; inside != after; inside = inside->next) {
    order += stride;
    inside->order = order;
  }
}
