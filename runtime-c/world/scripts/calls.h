/* Calls, as a recording spells them. `src/events/results.ts` is its twin. */
#ifndef RZ_WORLD_CALLS_H
#define RZ_WORLD_CALLS_H

#include "../buffer.h"

#define RZW_TYPE_COUNT (RZ_TYPE_HANDLE + 1)

extern const char *const rzw_type_names[RZW_TYPE_COUNT];

/* Appends what a replay compares, as in `environment "HOME" -> string`. */
void rzw_spell_call(rzw_buffer *text, const rz_call_row *row, const rz_value *args);

#endif
