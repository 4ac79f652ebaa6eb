/* Writes a run's seed, events and results as a script. Until it is started, it does nothing. */
#ifndef RZ_WORLD_RECORD_H
#define RZ_WORLD_RECORD_H

#include "../channels.h"

/* A file that cannot be written ends the process, here or later. */
void rzw_record_start(const char *path, uint64_t seed);
void rzw_record_timer(int64_t channel, bool another_is_due);
void rzw_record_message(const rzw_message *message);

/* The call is as `rzw_spell_call` gives it. */
void rzw_record_result(const rzw_buffer *call, rz_type type, const rz_value *result);

/* Brings the file up to the present, even between two timers that are due together. */
void rzw_record_flush(void);

/* Flushes and closes. Returns 0 or the platform's error. Safe in a signal handler. */
int rzw_record_finish(void);
_Noreturn void rzw_record_fail(int error);

#endif
