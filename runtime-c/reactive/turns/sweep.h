/* A step that is expected to update most signals does without the schedule. It sweeps the list, and
 * asks each signal's edges whether their source fired. The same signals update in the same order.
 *
 * Nothing is marked as due meanwhile, and no observer is woken. So the sweep must end before a
 * signal finishes or becomes an indirection. */
#ifndef RZ_SWEEP_H
#define RZ_SWEEP_H

#include "../signals.h"

/* Where to note how many signals an event updated. Channels that share a place only guess worse. */
RZ_INLINE size_t *rz_sweep_record_of(const rz_channel *channel) {
  return &rz.sweep.updated[(uint64_t)channel->number % RZ_SWEEP_RECORDS];
}

/* The updates of an earlier step pay for the sweep, so its cost for each update is bounded. */
RZ_INLINE bool rz_sweep_pays(size_t updated_before) {
  const size_t fewest = 4;
  return updated_before >= fewest && 2 * updated_before >= rz.signals.length + rz.sweep.other_work;
}

RZ_INLINE void rz_sweep_begin(void) {
  rz.sweep.is_on = true;
  rz.sweep.first_new_rank = rz.observers.next_rank;
}

/* Whether a source of the signal has fired so far in this step. */
bool rz_sweep_finds_due(const rz_signal *signal);

/* Wakes all that the updates before the cursor would have, if a sweep is on. */
void rz_sweep_end(void);

#endif
