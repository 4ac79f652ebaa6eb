#include "number.h"

#include "../failure.h"
#include "../heap/buffer.h"
#include "format.h"

#include <float.h>

size_t rz_number_format_int(int64_t value, char *text) {
  uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
  size_t size = value < 0 ? 2 : 1;
  for (uint64_t power = 10; power <= magnitude; power *= 10) {
    size++;
  }
  text[0] = '-';
  char *digit = text + size;
  do {
    *--digit = (char)('0' + magnitude % 10);
    magnitude /= 10;
  } while (magnitude != 0);
  return size;
}

/* The number `digits` times ten to the `exponent`. */
typedef struct {
  int64_t digits;
  int exponent;
} rz_decimal;

static bool rz_number_reads_as(rz_decimal decimal, double value) {
  char text[2 * RZ_NUMBER_TEXT_SIZE];
  rz_format(text, sizeof text, "%jde%d", (intmax_t)decimal.digits, decimal.exponent);
  return rz_platform_parse_float(text) == value;
}

static rz_decimal rz_number_round(double value, int precision) {
  char text[2 * RZ_NUMBER_TEXT_SIZE];
  rz_platform_format_float(text, sizeof text, precision - 1, value);
  rz_decimal decimal = {0, 0};
  const char *next = text;
  for (; *next != 'e'; next++) {
    if (*next != '.') {
      decimal.digits = 10 * decimal.digits + (*next - '0');
    }
  }
  int64_t exponent = 0;
  rz_number_parse_int(next + 1, rz_text_size(next + 1), &exponent);
  decimal.exponent = (int)exponent - (precision - 1);
  return decimal;
}

/* The fewest digits that read back as a positive value, perhaps with zeros after them. */
static rz_decimal rz_number_shortest(double value) {
  for (int precision = value < DBL_MIN ? 1 : DBL_DIG; precision < DBL_DECIMAL_DIG; precision++) {
    rz_decimal decimal = rz_number_round(value, precision);
    if (rz_number_reads_as(decimal, value)) {
      return decimal;
    }
    /* A power of two has more room above it than below, so the farther neighbour may do. */
    decimal.digits++;
    if (rz_number_reads_as(decimal, value)) {
      return decimal;
    }
  }
  return rz_number_round(value, DBL_DECIMAL_DIG);
}

/* JavaScript's notation, with `.0` after a plain integer. */
static size_t rz_number_format_positive(double value, char *text, size_t room) {
  static const char zeros[] = "00000000000000000000";
  rz_decimal decimal = rz_number_shortest(value);
  for (; decimal.digits % 10 == 0; decimal.digits /= 10) {
    decimal.exponent++;
  }
  char digits[RZ_NUMBER_TEXT_SIZE] = {0};
  int count = (int)rz_number_format_int(decimal.digits, digits);
  int point = count + decimal.exponent;
  if (point > 21 || point <= -6) {
    const char *dot = count > 1 ? "." : "";
    return rz_format(text, room, "%c%s%se%s%d", digits[0], dot, digits + 1, point > 0 ? "+" : "",
                     point - 1);
  }
  if (point <= 0) {
    return rz_format(text, room, "0.%.*s%s", -point, zeros, digits);
  }
  if (point >= count) {
    return rz_format(text, room, "%s%.*s.0", digits, point - count, zeros);
  }
  return rz_format(text, room, "%.*s.%s", point, digits, digits + point);
}

size_t rz_number_format_float(double value, char *text) {
  rz_stack_check();
  size_t sign = value == value && __builtin_signbit(value) ? 1 : 0;
  text[0] = '-';
  double magnitude = __builtin_fabs(value);
  if (magnitude > 0 && magnitude < RZ_INFINITY) {
    return sign + rz_number_format_positive(magnitude, text + sign, RZ_NUMBER_TEXT_SIZE - 1);
  }
  memcpy(text + sign, magnitude == 0 ? "0.0" : magnitude > 0 ? "inf" : "nan", 3);
  return sign + 3;
}

typedef struct {
  const char *next;
  const char *end;
} rz_scanner;

static bool rz_number_accept(rz_scanner *scanner, const char *choices) {
  for (; *choices != '\0' && scanner->next < scanner->end; choices++) {
    if (*choices == *scanner->next) {
      scanner->next++;
      return true;
    }
  }
  return false;
}

static bool rz_number_accept_digits(rz_scanner *scanner) {
  const char *start = scanner->next;
  while (scanner->next < scanner->end && *scanner->next >= '0' && *scanner->next <= '9') {
    scanner->next++;
  }
  return scanner->next != start;
}

/* Passes white space and a sign, and says whether that was a minus. */
static bool rz_number_accept_prefix(rz_scanner *scanner) {
  while (rz_number_accept(scanner, " \t\n\v\f\r")) {
  }
  return !rz_number_accept(scanner, "+") && rz_number_accept(scanner, "-");
}

bool rz_number_parse_int(const char *text, size_t size, int64_t *value) {
  rz_scanner scanner = {text, text + size};
  bool is_negative = rz_number_accept_prefix(&scanner);
  const char *digit = scanner.next;
  if (!rz_number_accept_digits(&scanner) || scanner.next != scanner.end) {
    return false;
  }
  uint64_t limit = (uint64_t)INT64_MAX + is_negative;
  uint64_t magnitude = 0;
  for (; digit < scanner.end; digit++) {
    uint64_t units = (uint64_t)(*digit - '0');
    if (magnitude > (limit - units) / 10) {
      return false;
    }
    magnitude = 10 * magnitude + units;
  }
  *value = (int64_t)(is_negative ? -magnitude : magnitude);
  return true;
}

bool rz_number_is_float(const char *text, size_t size) {
  rz_scanner scanner = {text, text + size};
  rz_number_accept_prefix(&scanner);
  if (scanner.end - scanner.next == 3 &&
      (memcmp(scanner.next, "inf", 3) == 0 || memcmp(scanner.next, "nan", 3) == 0)) {
    return true;
  }
  if (!rz_number_accept_digits(&scanner)) {
    return false;
  }
  if (rz_number_accept(&scanner, ".") && !rz_number_accept_digits(&scanner)) {
    return false;
  }
  if (rz_number_accept(&scanner, "eE")) {
    rz_number_accept(&scanner, "+-");
    if (!rz_number_accept_digits(&scanner)) {
      return false;
    }
  }
  return scanner.next == scanner.end;
}

double rz_number_parse_float(const char *text, size_t size) {
  rz_buffer terminated = {0};
  rz_buffer_add(&terminated, text, size);
  rz_buffer_add(&terminated, "", 1);
  double value = rz_platform_parse_float(terminated.bytes);
  rz_buffer_free(&terminated);
  return value;
}

/* A float with a fixed number of decimals. It is rounded from the exact digits, ties to even. */

enum { RZ_MOST_DOUBLINGS = 24 }; /* at once, so that a digit and its carry fit in 32 bits */

/* The units are at RZ_MOST_WHOLE_DIGITS, and all outside `first` to `end` are 0. */
typedef struct {
  unsigned char digits[RZ_MOST_WHOLE_DIGITS + 1 + RZ_MOST_DECIMALS];
  int first, end;
} rz_exact;

enum { RZ_EXACT_POINT = RZ_MOST_WHOLE_DIGITS + 1 };

/* Multiplies by a power of two, and adds to the last digit. */
static void rz_exact_grow(rz_exact *number, int doublings, uint32_t carry) {
  for (int place = number->end - 1; place >= number->first; place--) {
    carry += (uint32_t)number->digits[place] << doublings;
    number->digits[place] = (unsigned char)(carry % 10);
    carry /= 10;
  }
  for (; carry != 0; carry /= 10) {
    number->digits[--number->first] = (unsigned char)(carry % 10);
  }
}

static void rz_exact_shrink(rz_exact *number, int halvings) {
  uint32_t rest = 0;
  int place = number->first;
  for (; place < number->end || rest != 0; place++) {
    rest = rest * 10 + number->digits[place];
    number->digits[place] = (unsigned char)(rest >> halvings);
    rest &= (UINT32_C(1) << halvings) - 1;
  }
  number->end = place;
}

static void rz_exact_set(rz_exact *number, double value) {
  uint64_t unit = UINT64_C(1) << RZ_FRACTION_BITS;
  uint64_t whole = (rz_float_bits){.value = value}.bits & (unit - 1);
  int power = (int)rz_float_exponent(value);
  if (power == -RZ_EXPONENT_BIAS) {
    power++;
  } else {
    whole |= unit;
  }
  number->first = number->end = RZ_EXACT_POINT;
  do {
    number->digits[--number->first] = (unsigned char)(whole % 10);
    whole /= 10;
  } while (whole != 0);
  for (power -= RZ_FRACTION_BITS; power != 0;) {
    int size = power < 0 ? -power : power;
    int step = size < RZ_MOST_DOUBLINGS ? size : RZ_MOST_DOUBLINGS;
    if (power > 0) {
      rz_exact_grow(number, step, 0);
      power -= step;
    } else {
      rz_exact_shrink(number, step);
      power += step;
    }
  }
}

static bool rz_exact_rounds_up(const rz_exact *number, int end) {
  if (end >= number->end || number->digits[end] < 5) {
    return false;
  }
  bool is_past_half = number->digits[end] > 5;
  for (int place = end + 1; place < number->end; place++) {
    is_past_half |= number->digits[place] != 0;
  }
  return is_past_half || number->digits[end - 1] % 2 == 1;
}

size_t rz_number_format_fixed(int64_t decimals, double value, char *text) {
  if (!(__builtin_fabs(value) < RZ_INFINITY)) {
    return rz_number_format_float(value, text);
  }
  decimals = decimals < 0 ? 0 : decimals > RZ_MOST_DECIMALS ? RZ_MOST_DECIMALS : decimals;
  rz_exact number = {0};
  rz_exact_set(&number, value);
  int end = RZ_EXACT_POINT + (int)decimals;
  bool rounds_up = rz_exact_rounds_up(&number, end);
  number.end = end;
  rz_exact_grow(&number, 0, rounds_up);
  while (number.first < RZ_EXACT_POINT - 1 && number.digits[number.first] == 0) {
    number.first++;
  }

  size_t size = 0;
  if (__builtin_signbit(value)) {
    text[size++] = '-';
  }
  for (int place = number.first; place < end; place++) {
    if (place == RZ_EXACT_POINT) {
      text[size++] = '.';
    }
    text[size++] = (char)('0' + number.digits[place]);
  }
  return size;
}
