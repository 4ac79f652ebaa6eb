/* What a program does to a step: it updates one signal, or asks to quit. `core.h` has the step. */
#ifndef RZ_STEP_H
#define RZ_STEP_H

#include "../failure.h"
#include "signals.h"

int64_t rz_request_quit(void);

/* These five end the update of the signal at the cursor. Their result means nothing. */
int64_t rz_update_signal_by_advancing(rz_ref tail);
int64_t rz_update_signal_from(rz_ref source);
int64_t rz_update_signal_through(rz_ref later);
int64_t rz_update_signal(rz_word head, rz_ref tail);

RZ_INLINE int64_t rz_update_signal_steady(rz_word head, rz_ref tail) {
  rz_signal *signal = rz.signals.cursor;
  signal->head = head;
  signal->tail.ref = tail;
  return head.integer; /* it is in a register already */
}

#endif
