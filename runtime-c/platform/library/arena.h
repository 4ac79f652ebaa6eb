/* The host's block, as a heap whose blocks have no header: whoever frees one knows its size. Free
 * neighbours merge at once, so memory that one size gave up serves any other. */
#ifndef RZ_ARENA_H
#define RZ_ARENA_H

#include "../platform.h"

void rz_arena_start(void *memory, size_t size);

/* Gives NULL if no free stretch is long enough. The size is not 0. */
void *rz_arena_take(size_t size);
void rz_arena_give(void *block, size_t size);

/* In bytes, with the arena's own map and lists. */
size_t rz_arena_used(void);
size_t rz_arena_peak(void);

#endif
