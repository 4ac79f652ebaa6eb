/* A float with a fixed number of decimals. It is rounded from the exact digits, ties to even. */
#include "number.h"
#include "text.h"

enum {
  RZ_MOST_DECIMALS = 1074,
  RZ_MOST_WHOLE_DIGITS = 309,
  RZ_MOST_DOUBLINGS = 24, /* at once, so that a digit and its carry fit in 32 bits */
};

/* The units are at RZ_MOST_WHOLE_DIGITS, and all outside `first` to `end` are 0. */
typedef struct {
  unsigned char digits[RZ_MOST_WHOLE_DIGITS + 1 + RZ_MOST_DECIMALS];
  int first, end;
} rz_decimal;

enum { RZ_DECIMAL_POINT = RZ_MOST_WHOLE_DIGITS + 1 };

/* Multiplies by a power of two, and adds to the last digit. */
static void rz_decimal_grow(rz_decimal *number, int doublings, uint32_t carry) {
  for (int place = number->end - 1; place >= number->first; place--) {
    carry += (uint32_t)number->digits[place] << doublings;
    number->digits[place] = (unsigned char)(carry % 10);
    carry /= 10;
  }
  for (; carry != 0; carry /= 10) {
    number->digits[--number->first] = (unsigned char)(carry % 10);
  }
}

static void rz_decimal_shrink(rz_decimal *number, int halvings) {
  uint32_t rest = 0;
  int place = number->first;
  for (; place < number->end || rest != 0; place++) {
    rest = rest * 10 + number->digits[place];
    number->digits[place] = (unsigned char)(rest >> halvings);
    rest &= (UINT32_C(1) << halvings) - 1;
  }
  number->end = place;
}

static void rz_decimal_set(rz_decimal *number, double value) {
  uint64_t unit = UINT64_C(1) << RZ_FRACTION_BITS;
  uint64_t whole = (rz_float_bits){.value = value}.bits & (unit - 1);
  int power = (int)rz_float_exponent(value);
  if (power == -RZ_EXPONENT_BIAS) {
    power++;
  } else {
    whole |= unit;
  }
  number->first = number->end = RZ_DECIMAL_POINT;
  do {
    number->digits[--number->first] = (unsigned char)(whole % 10);
    whole /= 10;
  } while (whole != 0);
  for (power -= RZ_FRACTION_BITS; power != 0;) {
    int size = power < 0 ? -power : power;
    int step = size < RZ_MOST_DOUBLINGS ? size : RZ_MOST_DOUBLINGS;
    if (power > 0) {
      rz_decimal_grow(number, step, 0);
      power -= step;
    } else {
      rz_decimal_shrink(number, step);
      power += step;
    }
  }
}

static bool rz_decimal_rounds_up(const rz_decimal *number, int end) {
  if (end >= number->end || number->digits[end] < 5) {
    return false;
  }
  bool is_past_half = number->digits[end] > 5;
  for (int place = end + 1; place < number->end; place++) {
    is_past_half |= number->digits[place] != 0;
  }
  return is_past_half || number->digits[end - 1] % 2 == 1;
}

rz_ref rz_string_of_fixed(int64_t decimals, double value) {
  if (!(__builtin_fabs(value) < RZ_INFINITY)) {
    return rz_string_of_float(value);
  }
  decimals = decimals < 0 ? 0 : decimals > RZ_MOST_DECIMALS ? RZ_MOST_DECIMALS : decimals;
  rz_decimal number = {0};
  rz_decimal_set(&number, value);
  int end = RZ_DECIMAL_POINT + (int)decimals;
  bool rounds_up = rz_decimal_rounds_up(&number, end);
  number.end = end;
  rz_decimal_grow(&number, 0, rounds_up);
  while (number.first < RZ_DECIMAL_POINT - 1 && number.digits[number.first] == 0) {
    number.first++;
  }

  char text[sizeof "-." + sizeof number.digits];
  size_t size = 0;
  if (__builtin_signbit(value)) {
    text[size++] = '-';
  }
  for (int place = number.first; place < end; place++) {
    if (place == RZ_DECIMAL_POINT) {
      text[size++] = '.';
    }
    text[size++] = (char)('0' + number.digits[place]);
  }
  return rz_string_of_bytes(text, size);
}
