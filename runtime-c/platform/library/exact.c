/* Floats to text and back, rounded correctly, with no C library. Both ways multiply a whole number
 * by powers of two and five. Its size follows the exponent, so everyday values take a few bytes. */
#include "../../heap/buffer.h"
#include "../../values/number.h"

/* No float, and no point halfway between two, has more digits. */
enum { RZ_DECISIVE_DIGITS = 768 };

/* Far outside the range of floats, and far inside that of an `int32_t`. */
enum { RZ_HUGE_EXPONENT = 100000000 };

typedef struct {
  rz_buffer limbs; /* of 16 bits, lowest first; the last is not 0 */
  bool is_inexact; /* a little more than the limbs say */
} rz_whole;

static size_t rz_whole_length(const rz_whole *number) {
  return RZ_BUFFER_LENGTH(number->limbs, uint16_t);
}

static void rz_whole_multiply(rz_whole *number, uint32_t factor, uint32_t carry) {
  uint16_t *limbs = RZ_BUFFER_ITEMS(number->limbs, uint16_t);
  for (size_t index = 0; index < rz_whole_length(number); index++) {
    carry += limbs[index] * factor;
    limbs[index] = (uint16_t)carry;
    carry >>= 16;
  }
  if (carry != 0) {
    rz_buffer_add(&number->limbs, &(uint16_t){(uint16_t)carry}, sizeof *limbs);
  }
}

static void rz_whole_divide(rz_whole *number, uint32_t divisor) {
  uint16_t *limbs = RZ_BUFFER_ITEMS(number->limbs, uint16_t);
  size_t length = rz_whole_length(number);
  uint32_t rest = 0;
  for (size_t index = length; index-- > 0;) {
    rest = rest << 16 | limbs[index];
    limbs[index] = (uint16_t)(rest / divisor);
    rest %= divisor;
  }
  number->is_inexact |= rest != 0;
  if (length > 0 && limbs[length - 1] == 0) {
    number->limbs.size -= sizeof *limbs;
  }
}

static void rz_whole_scale_by(rz_whole *number, uint32_t base, int32_t power) {
  for (int32_t left = power < 0 ? -power : power; left > 0;) {
    uint32_t factor = 1;
    for (; left > 0 && factor * base <= UINT16_MAX; left--) {
      factor *= base;
    }
    if (power > 0) {
      rz_whole_multiply(number, factor, 0);
    } else {
      rz_whole_divide(number, factor);
    }
  }
}

/* Frees the number, and gives it times 2^twos and 5^fives, rounded down. That must fit. */
static uint64_t rz_whole_scale(rz_whole *number, int32_t twos, int32_t fives) {
  rz_whole_scale_by(number, 2, twos > 0 ? twos : 0);
  rz_whole_scale_by(number, 5, fives);
  rz_whole_scale_by(number, 2, twos < 0 ? twos : 0);
  uint64_t result = 0;
  for (size_t index = rz_whole_length(number); index-- > 0;) {
    result = result << 16 | RZ_BUFFER_ITEMS(number->limbs, uint16_t)[index];
  }
  rz_buffer_free(&number->limbs);
  return result;
}

/* Rounds away the last bit, to even if nothing lies beyond it. */
static uint64_t rz_round_halves(uint64_t halves, bool is_inexact) {
  return halves / 2 + (halves % 2 == 1 && (is_inexact || halves / 2 % 2 == 1));
}

/* The floor of `value * numerator / 2^16`. */
static int32_t rz_times_fraction(int32_t value, int32_t numerator) {
  return value * numerator >> 16;
}

/* For a positive value, and at most 16 decimals. */
void rz_platform_format_float(char *text, size_t room, int decimals, double value) {
  (void)room;
  int32_t power;
  uint64_t fraction = rz_float_normalise(value, &power);
  uint64_t limit = 10;
  for (int place = 0; place < decimals; place++) {
    limit *= 10;
  }
  rz_whole number = {0};
  for (int shift = 48; shift >= 0; shift -= 16) {
    rz_whole_multiply(&number, 1 << 16, (uint16_t)(fraction >> shift));
  }

  /* log10(2) from the side that makes this the true exponent, or one less. */
  int32_t exponent = rz_times_fraction(power, power < 0 ? 19729 : 19728);
  int32_t tens = decimals - exponent;
  uint64_t halves = rz_whole_scale(&number, power - RZ_FRACTION_BITS + tens + 1, tens);
  if (halves >= 2 * limit) {
    number.is_inexact |= halves % 10 != 0;
    halves /= 10;
    exponent++;
  }
  uint64_t digits = rz_round_halves(halves, number.is_inexact);
  if (digits == limit) {
    digits /= 10;
    exponent++;
  }

  size_t size = 1 + rz_number_format_int((int64_t)digits, text + 1);
  text[0] = text[1];
  text[1] = '.';
  text[size++] = 'e';
  text[size + rz_number_format_int(exponent, text + size)] = '\0';
}

static bool rz_is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

static int32_t rz_read_exponent(const char *text) {
  if (*text != 'e' && *text != 'E') {
    return 0;
  }
  bool is_negative = *++text == '-';
  int32_t exponent = 0;
  for (text += !rz_is_digit(*text); rz_is_digit(*text) && exponent < RZ_HUGE_EXPONENT; text++) {
    exponent = 10 * exponent + (*text - '0');
  }
  return is_negative ? -exponent : exponent;
}

/* Frees the number, which has so many digits, and gives the float nearest to it times 10^tens. */
static double rz_whole_to_float(rz_whole *number, int32_t digits, int32_t tens) {
  enum { LEAST_POWER = -1075, MOST_TENS = 310, LEAST_TENS = -330, LOG2_OF_10 = 217706 };
  if (digits == 0 || digits + tens < LEAST_TENS || digits + tens > MOST_TENS) {
    rz_buffer_free(&number->limbs);
    return digits != 0 && digits + tens > 0 ? RZ_INFINITY : 0;
  }
  /* The value is `halves` times 2^power. That starts with 55 to 61 bits, and ends with 54. */
  int32_t power = rz_times_fraction(digits + tens, LOG2_OF_10) - 59;
  uint64_t halves = rz_whole_scale(number, tens - power, tens);
  for (; halves >> (RZ_FRACTION_BITS + 2) != 0 || power < LEAST_POWER; power++) {
    number->is_inexact |= halves % 2 == 1;
    halves /= 2;
  }
  /* The leading bit of the fraction adds one to the exponent's field. */
  uint64_t bits = rz_round_halves(halves, number->is_inexact);
  bits += (uint64_t)(power - LEAST_POWER) << RZ_FRACTION_BITS;
  bool is_finite = bits >> RZ_FRACTION_BITS < RZ_EXPONENT_MASK;
  return is_finite ? (rz_float_bits){.bits = bits}.value : RZ_INFINITY;
}

static double rz_read_magnitude(const char *text) {
  if (!rz_is_digit(*text)) {
    return *text == 'i' ? RZ_INFINITY : RZ_NAN;
  }
  rz_whole number = {0};
  int32_t digits = 0;
  int32_t tens = 0;
  for (bool is_past_point = false; rz_is_digit(*text) || *text == '.'; text++) {
    if (*text == '.') {
      is_past_point = true;
    } else if (digits < RZ_DECISIVE_DIGITS) {
      rz_whole_multiply(&number, 10, (uint32_t)(*text - '0'));
      digits += number.limbs.size != 0;
      tens -= is_past_point;
    } else {
      number.is_inexact |= *text != '0';
      tens += !is_past_point;
    }
  }
  return rz_whole_to_float(&number, digits, tens + rz_read_exponent(text));
}

/* For a text that begins with what `rz_number_is_float` accepts. */
double rz_platform_parse_float(const char *text) {
  while (*text <= ' ' || *text == '+') {
    text++;
  }
  return *text == '-' ? -rz_read_magnitude(text + 1) : rz_read_magnitude(text);
}
