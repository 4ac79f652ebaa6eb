/* Arrays and byte buffers that grow. */
#ifndef RZ_WORLD_BUFFER_H
#define RZ_WORLD_BUFFER_H

#include "../platform/platform.h"
#include "../values/format.h"

/* Returns the array, with room for one more item than `count`. */
void *rzw_make_room(void *items, size_t count, size_t *capacity, size_t item_size);

/* Returns the place of `size` free bytes at the buffer's end. */
char *rzw_buffer_reserve(rzw_buffer *buffer, size_t size);
void rzw_buffer_append(rzw_buffer *buffer, const char *bytes, size_t size);
void rzw_buffer_add(rzw_buffer *buffer, const char *string);
void rzw_buffer_drop_front(rzw_buffer *buffer, size_t size);
void rzw_buffer_free(rzw_buffer *buffer);

#endif
