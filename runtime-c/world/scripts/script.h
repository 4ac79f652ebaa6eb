/* Plays an event script in virtual time. */
#ifndef RZ_WORLD_SCRIPT_H
#define RZ_WORLD_SCRIPT_H

#include "../buffer.h"

/* Checks the whole script, and returns its seed or 0. A bad script ends the process. */
uint64_t rzw_script_start(const char *path);
bool rzw_script_next(rz_event *event);

/* The same, if there is no interruption to heed. It is quicker for a tick within an `advance`. */
bool rzw_script_next_uninterrupted(rz_event *event);

/* Whether the script answers the features' calls. */
extern bool rzw_is_replay;

/* The next result, if it is that of the call. If not, `failure` gets the runtime error's message.
 */
rz_value rzw_script_result(const rzw_buffer *call, const char **failure);

void rzw_script_stop(void);

#endif
