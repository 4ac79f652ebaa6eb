#include "buffer.h"

void *rzw_make_room(void *items, size_t count, size_t *capacity, size_t item_size) {
  if (count < *capacity) {
    return items;
  }
  *capacity = 2 * count + 8;
  return rzw_resize(items, *capacity * item_size);
}

char *rzw_buffer_reserve(rzw_buffer *buffer, size_t size) {
  if (buffer->bytes == NULL || buffer->capacity - buffer->size < size) {
    size_t capacity = 2 * buffer->size + size + 64;
    buffer->bytes = rzw_resize(buffer->bytes, capacity);
    buffer->capacity = capacity;
  }
  return buffer->bytes + buffer->size;
}

void rzw_buffer_append(rzw_buffer *buffer, const char *bytes, size_t size) {
  memcpy(rzw_buffer_reserve(buffer, size), bytes, size);
  buffer->size += size;
}

void rzw_buffer_add(rzw_buffer *buffer, const char *string) {
  rzw_buffer_append(buffer, string, rz_text_size(string));
}

void rzw_buffer_drop_front(rzw_buffer *buffer, size_t size) {
  if (size == 0) {
    return;
  }
  buffer->size -= size;
  memmove(buffer->bytes, buffer->bytes + size, buffer->size);
}

void rzw_buffer_free(rzw_buffer *buffer) {
  rzw_free(buffer->bytes);
  *buffer = (rzw_buffer){0};
}
