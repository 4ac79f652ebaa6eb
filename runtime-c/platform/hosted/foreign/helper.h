/* What each system defines for the simulator's helper process. */
#ifndef RZ_FOREIGN_HELPER_H
#define RZ_FOREIGN_HELPER_H

#include <stdbool.h>

/* The descriptor of the connection to the simulator. */
enum { RZF_SOCKET = 3 };

/* Ctrl-C reaches the whole job, and it is the simulator that decides when the run ends. So this
 * ignores it. It also makes the connection blocking, and keeps it from children. */
void rzf_helper_prepare(void);

/* Returns whether a request has come. Otherwise an event may have. */
bool rzf_wait_for_either(void);

#endif
