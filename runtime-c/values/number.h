/* Arithmetic on `Int` and `Float`, and their text. Nothing here needs the maths library. */
#ifndef RZ_NUMBER_H
#define RZ_NUMBER_H

#include "../platform/platform.h"

/* Macros, so that a long generated function costs the C compiler no inlining. Arithmetic is
 * unsigned, which wraps where signed arithmetic would be undefined. */
#define rz_int_add(left, right) ((int64_t)((uint64_t)(left) + (uint64_t)(right)))
#define rz_int_sub(left, right) ((int64_t)((uint64_t)(left) - (uint64_t)(right)))
#define rz_int_mul(left, right) ((int64_t)((uint64_t)(left) * (uint64_t)(right)))
#define rz_int_eq(left, right) ((left) == (right))
#define rz_int_lt(left, right) ((left) < (right))
#define rz_int_le(left, right) ((left) <= (right))
#define rz_int_and(left, right) ((left) & (right))
#define rz_int_or(left, right) ((left) | (right))
#define rz_int_xor(left, right) ((left) ^ (right))
#define rz_int_shift_left(value, count) ((int64_t)((uint64_t)(value) << ((count)&63)))
#define rz_int_shift_right(value, count) ((int64_t)(value) >> ((count)&63))

#define rz_float_add(left, right) ((left) + (right))
#define rz_float_sub(left, right) ((left) - (right))
#define rz_float_mul(left, right) ((left) * (right))
#define rz_float_div(left, right) ((left) / (right))
#define rz_float_neg(value) (-(value))
#define rz_float_eq(left, right) ((left) == (right))
#define rz_float_lt(left, right) ((left) < (right))
#define rz_float_le(left, right) ((left) <= (right))
#define rz_float_of_int(value) ((double)(value))
#define rz_float_to_int(value) ((int64_t)(value))

#define RZ_INFINITY __builtin_inf()
#define RZ_NAN __builtin_nan("")

RZ_INLINE int64_t rz_int_div(int64_t left, int64_t right) {
  return RZ_UNLIKELY(right == -1) ? rz_int_sub(0, left) : left / right;
}

RZ_INLINE int64_t rz_int_mod(int64_t left, int64_t right) {
  return RZ_UNLIKELY(right == -1) ? 0 : left % right;
}

RZ_INLINE int64_t rz_int_compare(int64_t left, int64_t right) {
  return left < right ? -1 : left > right;
}

RZ_INLINE int64_t rz_float_compare(double left, double right) {
  if (left < right) {
    return -1;
  }
  return left > right ? 1 : (left != left) - (right != right);
}

RZ_INLINE double rz_float_sqrt(double value) {
#if defined(__x86_64__) || defined(__i386__)
  __asm__("sqrtsd %0, %0" : "+x"(value));
  return value;
#elif defined(__aarch64__)
  __asm__("fsqrt %d0, %d0" : "+w"(value));
  return value;
#else
  return rz_platform_sqrt(value);
#endif
}

/* From 2^52 on, every float is whole. */
RZ_INLINE double rz_float_floor(double value) {
  if (!(__builtin_fabs(value) < 0x1p52)) {
    return value;
  }
  double whole = __builtin_copysign((double)(int64_t)value, value);
  return whole > value ? whole - 1 : whole;
}

RZ_INLINE double rz_float_ceil(double value) {
  return -rz_float_floor(-value);
}

enum { RZ_EXPONENT_BIAS = 1023, RZ_FRACTION_BITS = 52, RZ_EXPONENT_MASK = 0x7ff };

typedef union {
  uint64_t bits;
  double value;
} rz_float_bits;

RZ_INLINE double rz_float_power_of_two(int64_t power) {
  uint64_t field = ((uint64_t)power + RZ_EXPONENT_BIAS) & RZ_EXPONENT_MASK;
  return (rz_float_bits){.bits = field << RZ_FRACTION_BITS}.value;
}

RZ_INLINE int64_t rz_float_exponent(double value) {
  uint64_t field = (rz_float_bits){.value = value}.bits >> RZ_FRACTION_BITS & RZ_EXPONENT_MASK;
  return (int64_t)field - RZ_EXPONENT_BIAS;
}

/* The 53 bits of a positive, finite value, shifted so that the top one is set, and its power. */
RZ_INLINE uint64_t rz_float_normalise(double value, int32_t *power) {
  const uint64_t unit = UINT64_C(1) << RZ_FRACTION_BITS;
  uint64_t fraction = (rz_float_bits){.value = value}.bits & (unit - 1);
  *power = (int32_t)rz_float_exponent(value);
  if (*power > -RZ_EXPONENT_BIAS) {
    return fraction | unit;
  }
  for (++*power; fraction < unit; fraction *= 2) {
    --*power;
  }
  return fraction;
}

enum { RZ_NUMBER_TEXT_SIZE = 32 };

/* Each writes at most RZ_NUMBER_TEXT_SIZE bytes, and returns the size of the text. */
size_t rz_number_format_int(int64_t value, char *text);
size_t rz_number_format_float(double value, char *text);

enum {
  RZ_MOST_WHOLE_DIGITS = 309,
  RZ_MOST_DECIMALS = 1074,
  RZ_FIXED_TEXT_SIZE = RZ_MOST_WHOLE_DIGITS + RZ_MOST_DECIMALS + sizeof "-.",
};

/* As `%.*f` does, in at most RZ_FIXED_TEXT_SIZE bytes. `decimals` is moved into its range. */
size_t rz_number_format_fixed(int64_t decimals, double value, char *text);

bool rz_number_parse_int(const char *text, size_t size, int64_t *value);
bool rz_number_is_float(const char *text, size_t size);
double rz_number_parse_float(const char *text, size_t size);

#endif
