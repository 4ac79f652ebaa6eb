/* How any thread ends the wait of the event loop. Each system defines these. */
#ifndef RZ_FOREIGN_BELL_H
#define RZ_FOREIGN_BELL_H

/* A descriptor that is readable from a ring until the bell is silenced. */
int rzf_bell_descriptor(void);

/* Only once the descriptor was asked for. Safe in a signal handler. */
void rzf_bell_ring(void);
void rzf_bell_silence(void);

#endif
