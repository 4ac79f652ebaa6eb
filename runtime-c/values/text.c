#include "text.h"

#include "number.h"

enum { RZ_LONGEST_SHORT_STRING = 256 };

const rz_shape rz_string_shape = {RZ_INFO(0, RZ_STRING_WORDS, RZ_LAYOUT_LONG_STRING), "string", "",
                                  ""};
const rz_shape rz_slice_shape = {RZ_SLICE_INFO, "slice", "", "r"};

void rz_string_start(void) {
  rz.strings.empty = (rz_string)RZ_STRING_LITERAL("", 0);
#if !RZ_LIBRARY
  for (size_t byte = 0; byte < 256; byte++) {
    rz.strings.single_bytes[byte] = (char)byte;
    rz.strings.singles[byte] = (rz_string)RZ_STRING_LITERAL(&rz.strings.single_bytes[byte], 1);
  }
#endif
}

/* Most strings are a few bytes, for which a call of `memcpy` costs more than the copying. */
RZ_INLINE void rz_string_move(char *target, const char *source, size_t size) {
  if (size > 16) {
    memcpy(target, source, size);
  } else if (size >= 8) {
    memcpy(target, source, 8);
    memcpy(target + size - 8, source + size - 8, 8);
  } else if (size >= 4) {
    memcpy(target, source, 4);
    memcpy(target + size - 4, source + size - 4, 4);
  } else if (size > 0) {
    target[0] = source[0];
    target[size / 2] = source[size / 2];
    target[size - 1] = source[size - 1];
  }
}

/* The caller fills in the bytes. */
static rz_string *rz_string_alloc(size_t size) {
  rz_lazy_charge(size);
  rz_string *string;
  if (size <= RZ_LONGEST_SHORT_STRING) {
    size_t words = (size + sizeof(rz_word) - 1) / sizeof(rz_word);
    uint32_t info = RZ_INFO(0, RZ_STRING_WORDS + words, 0);
    string = RZ_STRING(rz_alloc_with_info(&rz_string_shape, info));
    string->bytes = (char *)(string + 1);
    string->holder.integer = (int64_t)(words * sizeof(rz_word));
  } else {
    char *bytes = rz_pages_resize_block(NULL, 0, size);
    string = RZ_STRING(rz_alloc(&rz_string_shape));
    string->bytes = bytes;
    string->holder.integer = (int64_t)size;
  }
  string->size = (int64_t)size;
  return string;
}

void rz_string_free_bytes(rz_ref string) {
  rz_pages_free_block(RZ_STRING(string)->bytes, (size_t)RZ_STRING(string)->holder.integer);
}

rz_ref rz_string_of_bytes(const char *bytes, size_t size) {
  if (size == 0) {
    return rz_own(&rz.strings.empty);
  }
  rz_string *string = rz_string_alloc(size);
  rz_string_move(string->bytes, bytes, size);
  return &string->cell;
}

rz_ref rz_string_concat(rz_ref left, rz_ref right) {
  size_t left_size = (size_t)rz_string_size(left);
  size_t right_size = (size_t)rz_string_size(right);
  rz_string *result = rz_string_alloc(left_size + right_size);
  rz_string_move(result->bytes, RZ_STRING(left)->bytes, left_size);
  rz_string_move(result->bytes + left_size, RZ_STRING(right)->bytes, right_size);
  return &result->cell;
}

static RZ_NOINLINE void rz_string_grow(rz_string *string, size_t needed) {
  size_t capacity = needed + needed / 2 + 32;
  if (RZ_LAYOUT(&string->cell) == RZ_LAYOUT_LONG_STRING) {
    string->bytes = rz_pages_resize_block(string->bytes, (size_t)string->holder.integer, capacity);
  } else {
    char *bytes = rz_pages_resize_block(NULL, 0, capacity);
    string->bytes = memcpy(bytes, string->bytes, (size_t)string->size);
    string->cell.info |= RZ_LAYOUT_LONG_STRING;
  }
  string->holder.integer = (int64_t)capacity;
}

rz_ref rz_string_append(rz_ref left, rz_ref right) {
  if (!RZ_IS_UNIQUE(left) || rz_string_is_slice(left)) {
    rz_ref result = rz_string_concat(left, right);
    rz_dec_cell(left);
    return result;
  }
  int64_t added = rz_string_size(right);
  rz_lazy_charge((uint64_t)added);
  rz_string *string = RZ_STRING(rz_reuse_alike(left, &rz_string_shape));
  if (string->size + added > string->holder.integer) {
    rz_string_grow(string, (size_t)(string->size + added));
  }
  char *end = string->bytes + string->size;
  string->size += added;
  rz_string_move(end, RZ_STRING(right)->bytes, (size_t)added);
  return left;
}

RZ_INLINE uint64_t rz_string_four_bytes(const unsigned char *at) {
  return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

/* One to eight bytes as a number that is ordered as they are. Some may count twice. */
RZ_INLINE uint64_t rz_string_rank(rz_ref string, size_t size) {
  const unsigned char *at = (const unsigned char *)RZ_STRING(string)->bytes;
  if (size >= 4) {
    return rz_string_four_bytes(at) << 32 | rz_string_four_bytes(at + size - 4);
  }
  return (uint32_t)at[0] << 16 | (uint32_t)at[size / 2] << 8 | at[size - 1];
}

static RZ_NOINLINE int64_t rz_string_compare_all(rz_ref left, rz_ref right, size_t common) {
  int64_t order = memcmp(RZ_STRING(left)->bytes, RZ_STRING(right)->bytes, common);
  if (order == 0) {
    order = rz_string_size(left) - rz_string_size(right);
  }
  return (order > 0) - (order < 0);
}

/* The first eight bytes settle most comparisons, sooner than a call of `memcmp` would. */
int64_t rz_string_compare(rz_ref left, rz_ref right) {
  int64_t excess = rz_string_size(left) - rz_string_size(right);
  size_t common = (size_t)rz_string_size(excess < 0 ? left : right);
  if (!RZ_LIBRARY && common > 0) {
    size_t few = common < 8 ? common : 8;
    uint64_t left_rank = rz_string_rank(left, few);
    uint64_t right_rank = rz_string_rank(right, few);
    if (left_rank != right_rank) {
      return left_rank < right_rank ? -1 : 1;
    }
    if (few == common) {
      return (excess > 0) - (excess < 0);
    }
  }
  return rz_string_compare_all(left, right, common);
}

static bool rz_string_has_at(rz_ref string, rz_ref part, int64_t offset) {
  const char *start = RZ_STRING(string)->bytes + offset;
  return memcmp(start, RZ_STRING(part)->bytes, (size_t)rz_string_size(part)) == 0;
}

int64_t rz_string_starts_with(rz_ref string, rz_ref prefix) {
  return rz_string_size(prefix) <= rz_string_size(string) && rz_string_has_at(string, prefix, 0);
}

int64_t rz_string_ends_with(rz_ref string, rz_ref suffix) {
  int64_t offset = rz_string_size(string) - rz_string_size(suffix);
  return offset >= 0 && rz_string_has_at(string, suffix, offset);
}

int64_t rz_string_find(rz_ref string, rz_ref part, int64_t offset) {
  int64_t rest = rz_string_size(string) - offset;
  if (rest < rz_string_size(part)) {
    return -1;
  }
  if (rz_string_size(part) == 0) {
    return offset;
  }
  const char *bytes = RZ_STRING(string)->bytes;
  const char *found = rz_platform_find(bytes + offset, (size_t)rest, RZ_STRING(part)->bytes,
                                       (size_t)rz_string_size(part));
  return found == NULL ? -1 : found - bytes;
}

int64_t rz_string_is_int(rz_ref string) {
  int64_t value;
  return rz_number_parse_int(RZ_STRING(string)->bytes, (size_t)rz_string_size(string), &value);
}

int64_t rz_string_to_int(rz_ref string) {
  int64_t value = 0;
  rz_number_parse_int(RZ_STRING(string)->bytes, (size_t)rz_string_size(string), &value);
  return value;
}

int64_t rz_string_is_float(rz_ref string) {
  return rz_number_is_float(RZ_STRING(string)->bytes, (size_t)rz_string_size(string));
}

double rz_string_to_float(rz_ref string) {
  return rz_number_parse_float(RZ_STRING(string)->bytes, (size_t)rz_string_size(string));
}

rz_ref rz_string_of_int(int64_t value) {
  char text[RZ_NUMBER_TEXT_SIZE];
  return rz_string_of_bytes(text, rz_number_format_int(value, text));
}

rz_ref rz_string_of_float(double value) {
  char text[RZ_NUMBER_TEXT_SIZE];
  return rz_string_of_bytes(text, rz_number_format_float(value, text));
}

static RZ_NOINLINE rz_ref rz_string_spell_fixed(int64_t decimals, double value) {
  char text[RZ_FIXED_TEXT_SIZE];
  return rz_string_of_bytes(text, rz_number_format_fixed(decimals, value, text));
}

/* The text and the exact digits behind it both lie on the stack. */
rz_ref rz_string_of_fixed(int64_t decimals, double value) {
  rz_stack_check_for(2 * RZ_FIXED_TEXT_SIZE);
  return rz_string_spell_fixed(decimals, value);
}

int64_t rz_string_count_points(rz_ref string) {
  int64_t count = 0;
  for (int64_t offset = 0; offset < rz_string_size(string); count++) {
    offset += rz_string_point_size(string, offset);
  }
  return count;
}

rz_ref rz_string_reverse(rz_ref string) {
  int64_t size = rz_string_size(string);
  rz_string *result = rz_string_alloc((size_t)size);
  for (int64_t offset = 0; offset < size;) {
    const char *point = RZ_STRING(string)->bytes + offset;
    int64_t point_size = rz_string_point_size(string, offset);
    offset += point_size;
    rz_string_move(result->bytes + size - offset, point, (size_t)point_size);
  }
  return &result->cell;
}

/* The bit 0x20 of each of eight bytes that is one of the 26 letters from `first` on. Each sum
 * carries into a byte's top bit if the rest of the byte has reached a bound. */
RZ_INLINE uint64_t rz_string_case_bits(uint64_t bytes, char first) {
  const uint64_t ones = UINT64_C(0x0101010101010101);
  uint64_t low = bytes & 0x7f * ones;
  uint64_t from_first = low + (uint64_t)(0x80 - first) * ones;
  uint64_t past_last = low + (uint64_t)(0x80 - first - 26) * ones;
  return (from_first & ~past_last & ~bytes & 0x80 * ones) >> 2;
}

/* Changes the case of the 26 letters from `first` on. */
static rz_ref rz_string_change_case(rz_ref string, char first) {
  size_t size = (size_t)rz_string_size(string);
  rz_string *result = rz_string_alloc(size);
  const char *source = RZ_STRING(string)->bytes;
  char *target = result->bytes;
  size_t index = 0;
  for (uint64_t bytes; !RZ_LIBRARY && size - index >= sizeof bytes; index += sizeof bytes) {
    memcpy(&bytes, source + index, sizeof bytes);
    bytes ^= rz_string_case_bits(bytes, first);
    memcpy(target + index, &bytes, sizeof bytes);
  }
  for (; index < size; index++) {
    bool is_letter = (unsigned char)(source[index] - first) < 26;
    target[index] = (char)(source[index] ^ (is_letter ? 'a' - 'A' : 0));
  }
  return &result->cell;
}

rz_ref rz_string_upper(rz_ref string) {
  return rz_string_change_case(string, 'a');
}

rz_ref rz_string_lower(rz_ref string) {
  return rz_string_change_case(string, 'A');
}
