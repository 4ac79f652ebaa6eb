#include "encoding.h"

enum { RZW_REPLACEMENT = 0xfffd };

/* The first whose mark fits is taken. */
static const rzw_encoding rzw_encodings[] = {
    {"\xef\xbb\xbf", 3, 1, false}, {"\xff\xfe\0\0", 4, 4, false}, {"\0\0\xfe\xff", 4, 4, true},
    {"\xff\xfe", 2, 2, false},     {"\xfe\xff", 2, 2, true},      {"", 0, 1, false},
};

void rzw_append_point(rzw_buffer *buffer, uint32_t point) {
  static const unsigned char leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
  size_t size = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  char bytes[4];
  for (size_t index = size - 1; index > 0; index--, point >>= 6) {
    bytes[index] = (char)(0x80 | (point & 0x3f));
  }
  bytes[0] = (char)(leads[size] | point);
  rzw_buffer_append(buffer, bytes, size);
}

/* Returns NULL if it takes more bytes to tell. */
static const rzw_encoding *rzw_take_mark(rzw_buffer *held, bool is_last) {
  for (const rzw_encoding *encoding = rzw_encodings;; encoding++) {
    bool is_whole = held->size >= encoding->mark_size;
    if (memcmp(held->bytes, encoding->mark, is_whole ? encoding->mark_size : held->size) != 0) {
      continue;
    }
    if (is_whole) {
      rzw_buffer_drop_front(held, encoding->mark_size);
      return encoding;
    }
    if (!is_last) {
      return NULL;
    }
  }
}

static uint32_t rzw_unit_at(const char *bytes, const rzw_encoding *encoding) {
  uint32_t unit = 0;
  for (size_t index = 0; index < encoding->unit_size; index++) {
    size_t offset = encoding->is_big_endian ? index : encoding->unit_size - 1 - index;
    unit = unit << 8 | (unsigned char)bytes[offset];
  }
  return unit;
}

/* Returns the character's size, or 0 if the bytes end within it. */
static size_t rzw_read_point(const char *bytes, size_t size, const rzw_encoding *encoding,
                             uint32_t *point) {
  *point = RZW_REPLACEMENT;
  if (size < encoding->unit_size) {
    return 0;
  }
  uint32_t unit = rzw_unit_at(bytes, encoding);
  if (encoding->unit_size == 2 && unit >= 0xd800 && unit < 0xdc00) {
    if (size < 4) {
      return 0;
    }
    uint32_t low = rzw_unit_at(bytes + 2, encoding);
    if (low >= 0xdc00 && low < 0xe000) {
      *point = 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
      return 4;
    }
  }
  if (unit < 0xd800 || (unit >= 0xe000 && unit <= 0x10ffff)) {
    *point = unit;
  }
  return encoding->unit_size;
}

static void rzw_take_characters(rzw_transcoder *transcoder, rzw_buffer *clean, bool is_last) {
  rzw_buffer *held = &transcoder->held;
  size_t position = 0;
  while (position < held->size) {
    uint32_t point;
    size_t left = held->size - position;
    size_t size = rzw_read_point(held->bytes + position, left, transcoder->encoding, &point);
    if (size == 0 && !is_last) {
      break;
    }
    rzw_append_point(clean, point);
    position += size == 0 ? left : size;
  }
  rzw_buffer_drop_front(held, position);
}

void rzw_transcode(rzw_transcoder *transcoder, rzw_buffer *buffer, size_t start, bool is_last) {
  rzw_buffer *held = &transcoder->held;
  bool is_clean = transcoder->encoding != NULL && transcoder->encoding->unit_size == 1;
  if (is_clean || (held->size == 0 && buffer->size == start)) {
    return;
  }
  rzw_buffer_append(held, buffer->bytes + start, buffer->size - start);
  buffer->size = start;
  if (transcoder->encoding == NULL) {
    transcoder->encoding = rzw_take_mark(held, is_last);
  }
  if (transcoder->encoding == NULL) {
    return;
  }
  if (transcoder->encoding->unit_size > 1) {
    rzw_take_characters(transcoder, buffer, is_last);
  } else {
    rzw_buffer_append(buffer, held->bytes, held->size);
    rzw_buffer_free(held);
  }
}
