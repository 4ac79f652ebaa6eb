#include "../../world/encoding.h"
#include "../../world/keys.h"
#include "../../world/world.h"
#include "base.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { RZW_SCRIPT_READ_BYTES = 64 * 1024 };

void rzw_script_report(const char *path, const rzw_buffer *source, size_t offset,
                       const char *severity, const char *message) {
  size_t line = 1;
  size_t column = 1;
  for (size_t index = 0; index < offset; index++) {
    char byte = source->bytes[index];
    if (byte == '\n' || byte == '\r') {
      line += !(byte == '\n' && index > 0 && source->bytes[index - 1] == '\r');
      column = 1;
    } else if ((byte & 0xc0) != 0x80) {
      column++;
    }
  }
  fprintf(stderr, "%s:%zu:%zu: %s: %s\n", path, line, column, severity, message);
}

void rzw_script_error(const char *path, const rzw_buffer *source, size_t offset,
                      const char *message) {
  rzw_script_report(path, source, offset, "error", message);
  rz_world_stop();
  exit(RZW_STATUS_BAD_FILE);
}

static void rzw_read_file(const char *path, rzw_buffer *source) {
  int descriptor = rzw_file_open(path);
  ptrdiff_t count = descriptor < 0 ? -1 : 1;
  while (count > 0 && source->size <= RZW_MAX_SCRIPT_BYTES) {
    char *room = rzw_buffer_reserve(source, RZW_SCRIPT_READ_BYTES);
    count = read(descriptor, room, RZW_SCRIPT_READ_BYTES);
    if (count > 0) {
      source->size += (size_t)count;
    }
  }
  int error = errno;
  if (descriptor >= 0) {
    close(descriptor);
  }
  if (count != 0) {
    rzw_fail(RZW_STATUS_BAD_FILE, "cannot read %s: %s", path,
             count > 0 ? "it is larger than 256 MiB" : rzw_describe_error(error));
  }
}

static bool rzw_starts_with(const rzw_buffer *source, const char *mark, size_t size) {
  return source->size >= size && memcmp(source->bytes, mark, size) == 0;
}

static bool rzw_looks_like_utf16(const rzw_buffer *source) {
  const char *bytes = source->bytes;
  return source->size >= 4 && !bytes[0] != !bytes[1] && !bytes[0] == !bytes[2] &&
         !bytes[1] == !bytes[3];
}

/* The 16 bits at an offset, or -1 if the file ends first. */
static int32_t rzw_utf16_unit(const rzw_buffer *saved, size_t offset) {
  if (offset + 2 > saved->size) {
    return -1;
  }
  const unsigned char *bytes = (const unsigned char *)saved->bytes;
  size_t high = bytes[0] == 0xfe ? 0 : 1;
  return bytes[offset + high] << 8 | bytes[offset + 1 - high];
}

static void rzw_convert_utf16(const char *path, rzw_buffer *source) {
  rzw_buffer saved = *source;
  *source = (rzw_buffer){0};
  size_t offset = 2;
  while (offset < saved.size) {
    int32_t point = rzw_utf16_unit(&saved, offset);
    int32_t next = rzw_utf16_unit(&saved, offset + 2);
    if (point >= 0xd800 && point < 0xdc00 && next >= 0xdc00 && next < 0xe000) {
      point = 0x10000 + ((point - 0xd800) << 10) + (next - 0xdc00);
    } else if (point < 0 || (point >= 0xd800 && point < 0xe000)) {
      break;
    }
    rzw_append_point(source, (uint32_t)point);
    offset += point < 0x10000 ? 2 : 4;
  }
  bool is_damaged = offset < saved.size;
  rzw_buffer_free(&saved);
  if (is_damaged) {
    rzw_script_error(path, source, source->size, "this file is marked as UTF-16 but is damaged");
  }
}

static void rzw_check_utf8(const char *path, const rzw_buffer *source) {
  for (size_t offset = 0; offset < source->size;) {
    size_t size = rz_utf8_point_size(source->bytes + offset, source->size - offset);
    if (size == 1 && (source->bytes[offset] & 0x80) != 0) {
      rzw_script_error(path, source, offset,
                       memchr(source->bytes, 0, source->size) != NULL
                           ? "this file holds binary data, not UTF-8 text"
                           : "this file is not valid UTF-8; it looks like a legacy code page such "
                             "as Windows-1252 or Latin-1");
    }
    offset += size;
  }
}

void rzw_load_script(const char *path, rzw_buffer *source) {
  rzw_read_file(path, source);
  if (rzw_starts_with(source, "\xff\xfe\0\0", 4) || rzw_starts_with(source, "\0\0\xfe\xff", 4)) {
    rzw_script_error(path, source, 0, "this file is UTF-32, not UTF-8");
  }
  if (rzw_starts_with(source, "\xff\xfe", 2) || rzw_starts_with(source, "\xfe\xff", 2)) {
    rzw_convert_utf16(path, source);
    return;
  }
  if (rzw_looks_like_utf16(source)) {
    rzw_script_error(path, source, 0, "this file is UTF-16 without a byte-order mark, not UTF-8");
  }
  if (rzw_starts_with(source, "\xef\xbb\xbf", 3)) {
    rzw_buffer_drop_front(source, 3);
  }
  rzw_check_utf8(path, source);
}
