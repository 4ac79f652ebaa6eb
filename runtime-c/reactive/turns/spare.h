/* Dropping state that a tail has captured, once it is known that this step's update will not read
 * it. See "Spare fields" in `docs/machine.md`. */
#ifndef RZ_SPARE_H
#define RZ_SPARE_H

#include "../later.h"

/* For a signal whose tail is a cell. */
RZ_INLINE bool rz_spare_is_holder(const rz_signal *signal) {
  const rz_modal *modal = RZ_MODAL(signal->tail.ref);
  return modal->kind == RZ_MODAL_FUSED && modal->spares != NULL;
}

/* Goes through the holders that are sure to update, as the turn of a state signal begins. */
void rz_spare_drop(const rz_signal *turn);

#endif
