#include "sweep.h"

#include "../observer.h"
#include "../schedule.h"

RZ_INLINE bool rz_sweep_has_fired(const rz_edge *edge) {
  if (*edge->fired_in != rz.signals.stamp) {
    return false;
  }
  if (edge->kind == RZ_EDGE_TICK) {
    return true;
  }
  const void *source = (const char *)edge->fired_in - offsetof(rz_signal, updated_in);
  return RZ_IS_CELL(((const rz_signal *)source)->head.ref);
}

bool rz_sweep_finds_due(const rz_signal *signal) {
  for (size_t index = 0; index < signal->edge_count; index++) {
    if (rz_sweep_has_fired(&signal->edges[index])) {
      return true;
    }
  }
  for (const rz_extra_edge *extra = signal->extra_edges; extra != NULL; extra = extra->next) {
    if (rz_sweep_has_fired(&extra->edge)) {
      return true;
    }
  }
  return false;
}

void rz_sweep_end(void) {
  if (RZ_LIBRARY || !rz.sweep.is_on) {
    return;
  }
  rz.sweep.is_on = false;
  const rz_signal *cursor = rz.signals.cursor;
  if (cursor != &rz.signals.end) {
    /* Backwards, so that each goes on the schedule's stack. */
    for (rz_signal *signal = rz.signals.end.previous; signal != cursor; signal = signal->previous) {
      if (rz_sweep_finds_due(signal)) {
        rz_schedule_add(signal);
      }
    }
  }
  rz_observer_wake_updated(rz.sweep.first_new_rank);
}
