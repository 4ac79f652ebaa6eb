/* The drivers of a program's features, taken together. */
#ifndef RZ_WORLD_DRIVERS_H
#define RZ_WORLD_DRIVERS_H

#include "feature.h"

/* NULL is last. A replay has none. */
extern const rzw_driver *const *rzw_drivers;

void rzw_drivers_end_step(void);
void rzw_drivers_flush(void);
void rzw_drivers_stop(void);

/* Returns the longest that the next wait may last, or -1. */
int rzw_drivers_poll(void);
bool rzw_drivers_are_ready(void);

/* Asks one driver that is ready; they take turns. */
bool rzw_drivers_next(rzw_message *message);

#endif
