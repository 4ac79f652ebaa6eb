/* Failures, descriptors and time, as every part of the world uses them. */
#ifndef RZ_WORLD_BASE_H
#define RZ_WORLD_BASE_H

#include "../../world/buffer.h"
#include "system.h"

enum { RZW_STATUS_RUNTIME_ERROR = 1, RZW_STATUS_BAD_FILE = 2 };

/* Stops the world, then writes `rizzo: error: ` and the message, and exits. */
_Noreturn void rzw_fail(int status, const char *format, ...);

/* An `errno` value in the words that the simulator uses too. */
const char *rzw_describe_error(int error);

/* Whether the call that just failed only needs to be made again later. */
bool rzw_should_retry(void);

uint64_t rzw_monotonic_ms(void);

#endif
