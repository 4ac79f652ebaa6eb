/* The way back to the host from any depth of the program. */
#ifndef RZ_ESCAPE_H
#define RZ_ESCAPE_H

#include "../../config.h"

typedef void rz_action(const void *argument);

/* Returns when the action does, or when it escapes. Guards do not nest. */
RZ_NOINLINE void rz_escape_guard(rz_action *action, const void *argument);
RZ_NOINLINE _Noreturn void rz_escape(void);

#endif
