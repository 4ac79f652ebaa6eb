/* Strings of bytes, and slices of them. */
#ifndef RZ_TEXT_H
#define RZ_TEXT_H

#include "heap.h"

/* A short string keeps its bytes right after this, and a long one in a block of its own, so a
 * string that grows never moves its cell. A slice points into its owner's bytes. */
typedef struct {
  rz_cell cell;
  rz_word holder; /* a slice's owner; the capacity of any other string */
  char *bytes;
  int64_t size;
} rz_string;

extern const rz_shape rz_string_shape;
extern const rz_shape rz_slice_shape;

#define RZ_STRING(value) ((rz_string *)(value))
#define RZ_STRING_LITERAL(bytes, size)                                                             \
  { RZ_IMMORTAL_HEADER(0, &rz_string_shape), {.integer = 0}, bytes, size }

/* Fills the table of immortal one-byte strings. */
void rz_string_start(void);

/* A new cell, or the immortal empty string. */
rz_ref rz_string_of_bytes(const char *bytes, size_t size);
void rz_string_free_bytes(rz_ref string);

/* The size of the valid UTF-8 sequence at the start of the bytes, or 0 if there is none. */
size_t rz_string_sequence_size(const char *bytes, size_t size);

rz_ref rz_string_concat(rz_ref left, rz_ref right);
rz_ref rz_string_append(rz_ref left, rz_ref right);
int64_t rz_string_compare(rz_ref left, rz_ref right);
int64_t rz_string_starts_with(rz_ref string, rz_ref prefix);
int64_t rz_string_ends_with(rz_ref string, rz_ref suffix);
int64_t rz_string_find(rz_ref string, rz_ref part, int64_t offset);
rz_ref rz_string_copy(rz_ref string, int64_t start, int64_t end);
rz_ref rz_string_suffix(rz_ref string, int64_t offset);
int64_t rz_string_is_int(rz_ref string);
int64_t rz_string_to_int(rz_ref string);
int64_t rz_string_is_float(rz_ref string);
double rz_string_to_float(rz_ref string);
rz_ref rz_string_of_int(int64_t value);
rz_ref rz_string_of_float(double value);

RZ_INLINE int64_t rz_string_size(rz_ref string) {
  return RZ_STRING(string)->size;
}

RZ_INLINE int64_t rz_string_eq(rz_ref left, rz_ref right) {
  int64_t size = rz_string_size(left);
  if (size != rz_string_size(right)) {
    return false;
  }
  if (size == 1) {
    return RZ_STRING(left)->bytes[0] == RZ_STRING(right)->bytes[0];
  }
  return rz_string_starts_with(left, right);
}

RZ_INLINE int64_t rz_string_point_size(rz_ref string, int64_t offset) {
  const char *point = RZ_STRING(string)->bytes + offset;
  if (RZ_LIKELY((unsigned char)*point < 0x80)) {
    return 1;
  }
  size_t size = rz_string_sequence_size(point, (size_t)(rz_string_size(string) - offset));
  return size == 0 ? 1 : (int64_t)size;
}

#endif
