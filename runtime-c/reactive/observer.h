/* Outputs and retained signals. A step finds them through edges, and never scans them. */
#ifndef RZ_OBSERVER_H
#define RZ_OBSERVER_H

#include "../failure.h"
#include "../state.h"

/* The function that writes a head is immortal. */
int64_t rz_output_to_console(rz_ref signal, rz_ref printer, int64_t print_now);
int64_t rz_output_to_function(rz_ref signal, rz_ref function, int64_t call_now);
int64_t rz_output_to_port(rz_ref signal, rz_ref printer, int64_t port, rz_place place);
int64_t rz_retain_signal(rz_ref signal);

/* Notes that its signal is updated in this step. */
void rz_observer_wake(rz_observer *observer);

/* Notes that its signal has finished in this step. */
void rz_observer_finish(rz_observer *observer);

/* Zero if this step has nothing to print, and no observer to release. */
RZ_INLINE size_t rz_observer_work(void) {
  return rz.observers.printing.size | rz.observers.retained.leaving.size |
         rz.observers.outputs.leaving.size;
}

void rz_observer_print_updated(void);

/* Releases the retained signals that are updated or finished, then the finished outputs. */
void rz_observer_end_step(void);

/* Drops the outputs' signals, then the retained ones, then what is kept for finished ones. */
void rz_observer_stop(void);

/* Wakes those whose signal is updated, among the observers of a lower rank. */
void rz_observer_wake_updated(uint64_t end_rank);

#endif
