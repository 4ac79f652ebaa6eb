/* Strings of bytes, and slices of them. */
#ifndef RZ_TEXT_H
#define RZ_TEXT_H

#include "../heap/heap.h"
#include "utf8.h"

enum { RZ_STRING_WORDS = RZ_WORDS_OF(rz_string) };

#define RZ_SLICE_INFO RZ_INFO(0, RZ_STRING_WORDS, 1)

extern const rz_shape rz_string_shape;
extern const rz_shape rz_slice_shape;

#define RZ_STRING(value) ((rz_string *)(value))
#define RZ_STRING_LITERAL(bytes, size)                                                             \
  { RZ_IMMORTAL_HEADER(0, &rz_string_shape), {.integer = 0}, bytes, size }

/* Makes the immortal strings of no byte and of one. */
void rz_string_start(void);

/* A new cell, or the immortal empty string. */
rz_ref rz_string_of_bytes(const char *bytes, size_t size);
void rz_string_free_bytes(rz_ref string);

rz_ref rz_string_concat(rz_ref left, rz_ref right);
rz_ref rz_string_append(rz_ref left, rz_ref right);
int64_t rz_string_compare(rz_ref left, rz_ref right);
int64_t rz_string_starts_with(rz_ref string, rz_ref prefix);
int64_t rz_string_ends_with(rz_ref string, rz_ref suffix);
int64_t rz_string_find(rz_ref string, rz_ref part, int64_t offset);
int64_t rz_string_is_int(rz_ref string);
int64_t rz_string_to_int(rz_ref string);
int64_t rz_string_is_float(rz_ref string);
double rz_string_to_float(rz_ref string);
rz_ref rz_string_of_int(int64_t value);
rz_ref rz_string_of_float(double value);
rz_ref rz_string_of_fixed(int64_t decimals, double value);
int64_t rz_string_count_points(rz_ref string);
rz_ref rz_string_reverse(rz_ref string);
rz_ref rz_string_upper(rz_ref string);
rz_ref rz_string_lower(rz_ref string);

RZ_INLINE int64_t rz_string_size(rz_ref string) {
  return RZ_STRING(string)->size;
}

RZ_INLINE int64_t rz_string_byte(rz_ref string, int64_t offset) {
  return (unsigned char)RZ_STRING(string)->bytes[offset];
}

RZ_INLINE rz_ref rz_string_of_byte(int64_t byte) {
#if RZ_LIBRARY
  return rz_string_of_bytes(&(char){(char)byte}, 1);
#else
  return rz_own(&rz.strings.singles[byte & 0xff]);
#endif
}

RZ_INLINE bool rz_string_is_slice(rz_ref string) {
  return string->info == RZ_SLICE_INFO;
}

/* Most comparisons are settled by the address, the size or the first byte. */
RZ_INLINE int64_t rz_string_eq(rz_ref left, rz_ref right) {
  if (left == right) {
    return true;
  }
  int64_t size = rz_string_size(left);
  if (size != rz_string_size(right)) {
    return false;
  }
  if (size > 0 && RZ_STRING(left)->bytes[0] != RZ_STRING(right)->bytes[0]) {
    return false;
  }
  return size <= 1 || rz_string_starts_with(left, right);
}

RZ_INLINE rz_ref rz_string_copy(rz_ref string, int64_t start, int64_t end) {
  const char *bytes = RZ_STRING(string)->bytes + start;
  if (RZ_LIKELY(end - start == 1)) {
    return rz_string_of_byte(*bytes);
  }
  return rz_string_of_bytes(bytes, (size_t)(end - start));
}

RZ_INLINE rz_ref rz_string_share(rz_ref string, int64_t start, int64_t end) {
  rz_string *slice = RZ_STRING(rz_alloc_with_info(&rz_slice_shape, RZ_SLICE_INFO));
  slice->holder.ref = rz_string_is_slice(string) ? RZ_STRING(string)->holder.ref : string;
  slice->bytes = RZ_STRING(string)->bytes + start;
  slice->size = end - start;
  rz_inc_cell(slice->holder.ref);
  return &slice->cell;
}

RZ_INLINE rz_ref rz_string_suffix(rz_ref string, int64_t offset) {
  if (RZ_UNLIKELY(offset >= rz_string_size(string))) {
    return rz_own(&rz.strings.empty);
  }
  return rz_string_share(string, offset, rz_string_size(string));
}

RZ_INLINE rz_ref rz_string_advance(rz_ref string, int64_t offset) {
  if (RZ_IS_UNIQUE(string) && rz_string_is_slice(string) && offset < rz_string_size(string)) {
    RZ_STRING(string)->bytes += offset;
    RZ_STRING(string)->size -= offset;
    return rz_reuse_alike(string, &rz_slice_shape);
  }
  rz_ref suffix = rz_string_suffix(string, offset);
  rz_dec_cell(string);
  return suffix;
}

RZ_INLINE int64_t rz_string_point_size(rz_ref string, int64_t offset) {
  const char *point = RZ_STRING(string)->bytes + offset;
  if (RZ_LIKELY((unsigned char)*point < 0x80)) {
    return 1;
  }
  return (int64_t)rz_utf8_point_size(point, (size_t)(rz_string_size(string) - offset));
}

#endif
