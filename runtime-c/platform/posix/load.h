/* Reads an event script's file, however it was saved, as UTF-8. */
#ifndef RZ_WORLD_LOAD_H
#define RZ_WORLD_LOAD_H

#include "base.h"

/* A file that cannot be read or decoded ends the process. */
void rzw_load_script(const char *path, rzw_buffer *source);

/* Writes `PATH:LINE:COLUMN: SEVERITY: MESSAGE` for an offset into the source. */
void rzw_script_report(const char *path, const rzw_buffer *source, size_t offset,
                       const char *severity, const char *message);

/* Reports an error, and exits. */
_Noreturn void rzw_script_error(const char *path, const rzw_buffer *source, size_t offset,
                                const char *message);

#endif
