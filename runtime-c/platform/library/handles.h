/* The pointers of C that a program holds. A handle is a number from 1, and 0 is NULL. */
#ifndef RZ_HANDLES_H
#define RZ_HANDLES_H

#include "../platform.h"

/* Comes before a call, so that no pointer is lost to a full heap after it. */
void rz_handles_reserve(void);
void rz_handles_close(int64_t handle);

/* Closes those that are left. */
void rz_handles_stop(void);

#endif
