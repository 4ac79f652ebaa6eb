/* A growing array of bytes, which also serves as an array of any other type. */
#ifndef RZ_BUFFER_H
#define RZ_BUFFER_H

#include "../config.h"

/* All zeros is an empty buffer. */
typedef struct {
  char *bytes;
  size_t size;
  size_t capacity;
} rz_buffer;

#define RZ_BUFFER_ITEMS(buffer, type) ((type *)(void *)(buffer).bytes)
#define RZ_BUFFER_LENGTH(buffer, type) ((buffer).size / sizeof(type))

void rz_buffer_reserve(rz_buffer *buffer, size_t capacity);
void rz_buffer_add(rz_buffer *buffer, const void *bytes, size_t size);
void rz_buffer_add_text(rz_buffer *buffer, const char *text);
void rz_buffer_add_int(rz_buffer *buffer, int64_t value);
void rz_buffer_free(rz_buffer *buffer);

#endif
