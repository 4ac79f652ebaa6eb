#include "buffer.h"

#include "../values/format.h"
#include "../values/number.h"
#include "pages.h"

void rz_buffer_reserve(rz_buffer *buffer, size_t capacity) {
  if (capacity <= buffer->capacity) {
    return;
  }
  if (capacity < 2 * buffer->capacity) {
    capacity = 2 * buffer->capacity;
  }
  buffer->bytes = rz_pages_resize_block(buffer->bytes, buffer->capacity, capacity);
  buffer->capacity = capacity;
}

void rz_buffer_add(rz_buffer *buffer, const void *bytes, size_t size) {
  if (size == 0) {
    return;
  }
  rz_buffer_reserve(buffer, buffer->size + size);
  memcpy(buffer->bytes + buffer->size, bytes, size);
  buffer->size += size;
}

void rz_buffer_add_text(rz_buffer *buffer, const char *text) {
  rz_buffer_add(buffer, text, rz_text_size(text));
}

void rz_buffer_add_int(rz_buffer *buffer, int64_t value) {
  char digits[RZ_NUMBER_TEXT_SIZE];
  rz_buffer_add(buffer, digits, rz_number_format_int(value, digits));
}

void rz_buffer_free(rz_buffer *buffer) {
  rz_pages_free_block(buffer->bytes, buffer->capacity);
  *buffer = (rz_buffer){0};
}
