/* For a platform whose program may run for long. It needs nothing else of the core. */
#ifndef RZ_IDLE_H
#define RZ_IDLE_H

#include <stdbool.h>

/* Both are for between steps. The first says whether enough pages are empty to be worth the second,
 * which gives the system those that have been empty ever since it was last called. */
bool rz_pages_are_spare(void);
void rz_pages_release_idle(void);

#endif
