/* Dropping the head of a state signal once nothing can read it, so that the state in it can be
 * changed in place. See "Stale heads" in `docs/machine.md`. */
#ifndef RZ_STALE_H
#define RZ_STALE_H

#include "../signals.h"

/* `rz_signal_make`, for a state signal. */
rz_ref rz_stale_make_signal(rz_ref token, const rz_shape *shape, rz_word head, rz_ref tail)
    __attribute__((returns_nonnull));

/* For a state signal that leaves the list. */
void rz_stale_forget(rz_signal *signal);

/* `woken` are the subscribers of the event's channel. */
void rz_stale_begin_step(const rz_edge *woken);
void rz_stale_begin_turn(rz_signal *signal);
void rz_stale_stop(void);

#endif
