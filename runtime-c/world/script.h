/* Plays an event script in virtual time. */
#ifndef RZ_WORLD_SCRIPT_H
#define RZ_WORLD_SCRIPT_H

#include "world.h"

/* Checks the whole script, and returns its seed or 0. A bad script ends the process. */
uint64_t rzw_script_start(const char *path);
bool rzw_script_next(rz_waited_on *is_waited_on, rz_event *event);
void rzw_script_stop(void);

#endif
