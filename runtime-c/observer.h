/* Outputs and retained signals. A step finds them through edges, and never scans them. */
#ifndef RZ_OBSERVER_H
#define RZ_OBSERVER_H

#include "cell.h"
#include "failure.h"

typedef struct rz_observer rz_observer;

/* The function that writes a head is immortal. */
int64_t rz_output_to_console(rz_ref signal, rz_ref printer, int64_t print_now);
int64_t rz_output_to_port(rz_ref signal, rz_ref printer, int64_t port, rz_place place);
int64_t rz_retain_signal(rz_ref signal);

/* Notes that its signal is updated in this step. */
void rz_observer_wake(rz_observer *observer);

void rz_observer_print_updated(void);
void rz_observer_release_updated(void);

/* Drops the outputs' signals, then the retained ones. */
void rz_observer_stop(void);

#endif
