/* What a C library would do for the core, apart from floats as text. */
#include "../../values/number.h"

/* Compares only where a rolling hash agrees, so a repetitive text takes linear time too. */
const char *rz_platform_find(const char *bytes, size_t size, const char *part, size_t part_size) {
  const uint32_t base = 0x01000193;
  uint32_t wanted = 0;
  uint32_t leaving_weight = 1;
  for (size_t index = 0; index < part_size; index++) {
    wanted = wanted * base + (unsigned char)part[index];
    leaving_weight *= base;
  }
  uint32_t hash = 0;
  for (size_t end = 1; end <= size; end++) {
    hash = hash * base + (unsigned char)bytes[end - 1];
    if (end > part_size) {
      hash -= leaving_weight * (unsigned char)bytes[end - 1 - part_size];
    }
    if (end >= part_size && hash == wanted &&
        memcmp(bytes + end - part_size, part, part_size) == 0) {
      return bytes + end - part_size;
    }
  }
  return NULL;
}

#if !RZ_HAS_SQRT_INSTRUCTION
/* Finds the root a bit at a time, and one bit more to round by. No root lies halfway. */
double rz_platform_sqrt(double value) {
  if (!(value > 0 && value < RZ_INFINITY)) {
    return value < 0 ? RZ_NAN : value;
  }
  const uint64_t unit = UINT64_C(1) << RZ_FRACTION_BITS;
  int32_t power;
  uint64_t rest = rz_float_normalise(value, &power);
  if (power % 2 != 0) {
    rest *= 2;
    power--;
  }
  uint64_t root = 0;
  for (uint64_t bit = 2 * unit; bit != 0; bit /= 2) {
    rest *= 2;
    if (rest >= 2 * root + bit) {
      rest -= 2 * root + bit;
      root += bit;
    }
  }
  uint64_t field = (uint64_t)(power / 2 + RZ_EXPONENT_BIAS - 1) << RZ_FRACTION_BITS;
  return (rz_float_bits){.bits = field + (root + 1) / 2}.value;
}
#endif
