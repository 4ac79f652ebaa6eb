/* Makes the terminal on standard input hand over each key as it is typed. */
#ifndef RZ_WORLD_TERMINAL_H
#define RZ_WORLD_TERMINAL_H

#include <stdbool.h>

/* Returns false if standard input is no terminal. */
bool rzw_terminal_take(void);

/* Does nothing unless the terminal is taken. Safe in a signal handler. */
void rzw_terminal_restore(void);

#endif
