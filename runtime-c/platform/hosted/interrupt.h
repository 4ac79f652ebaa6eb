/* Ctrl-C and its kin. The step in progress gets a moment to finish, so that the output and
 * the recording end at the same event; then the process dies of the signal it was sent. */
#ifndef RZ_WORLD_INTERRUPT_H
#define RZ_WORLD_INTERRUPT_H

#include <signal.h>

/* The signal that asked the program to end, or 0. */
extern volatile sig_atomic_t rzw_interruption;

void rzw_interrupt_start(void);

/* Becomes readable on an interruption, so that a wait cannot miss one. */
int rzw_interrupt_descriptor(void);

/* Starts the grace period anew, if there was an interruption. Safe in a signal handler. */
void rzw_interrupt_prolong(void);

/* Does not return if there was an interruption. */
void rzw_interrupt_stop(void);

#endif
