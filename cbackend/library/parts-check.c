/* Holds a library's stand-ins to the C library, and its arena to a model. `parts.slow.test.ts`
 * builds it. It prints each disagreement, and then what it tried. */
#define _GNU_SOURCE
#include "config.h"
#undef RZ_HAS_SQRT_INSTRUCTION
#define RZ_HAS_SQRT_INSTRUCTION 0

#include "platform/library/arena.c"
#include "platform/library/exact.c"
#include "platform/library/routines.c"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

void rz_buffer_add(rz_buffer *buffer, const void *bytes, size_t size) {
  buffer->bytes = realloc(buffer->bytes, buffer->size + size);
  memcpy(buffer->bytes + buffer->size, bytes, size);
  buffer->size += size;
}

void rz_buffer_free(rz_buffer *buffer) {
  free(buffer->bytes);
  *buffer = (rz_buffer){0};
}

size_t rz_number_format_int(int64_t value, char *text) {
  return (size_t)sprintf(text, "%" PRId64, value);
}

static uint64_t draw(void) {
  static uint64_t state = 88172645463325252u;
  state ^= state << 13;
  state ^= state >> 7;
  return state ^= state << 17;
}

static bool is_same(double left, double right) {
  return memcmp(&left, &right, sizeof left) == 0 || (isnan(left) && isnan(right));
}

static void check_parse(const char *text) {
  if (!is_same(rz_platform_parse_float(text), strtod(text, NULL))) {
    printf("parse %s\n", text);
  }
}

static void check_format(double value, int decimals) {
  char ours[64], theirs[64];
  rz_platform_format_float(ours, sizeof ours, decimals, value);
  sprintf(theirs, "%#.*e", decimals, value);
  size_t digits = (size_t)decimals + sizeof "1.e" - 1;
  if (memcmp(ours, theirs, digits) != 0 || atoi(ours + digits) != atoi(theirs + digits)) {
    printf("format %a as %s\n", value, ours);
  }
}

/* The point halfway to the next float is the hardest text, with those just beside it. */
static void check_float(double value) {
  char text[1024];
  check_format(value, (int)(draw() % 17));
  check_format(value, 16);
  sprintf(text, "%.*e", (int)(draw() % 20), value);
  check_parse(text);
  sprintf(text, "%.800Le", ((long double)value + nextafter(value, 0)) / 2);
  check_parse(text);
  text[801] = '1';
  check_parse(text);
  if (!is_same(rz_platform_sqrt(value), sqrt(value))) {
    printf("sqrt %a\n", value);
  }
}

static void check_floats(void) {
  for (int power = -1074; power <= 1023; power++) {
    check_format(ldexp(1, power), 16);
    check_format(nextafter(ldexp(1, power + 1), 0), 16);
    if (power % 31 != 0 && power > -1072 && abs(power + 1022) > 1) {
      continue;
    }
    check_float(ldexp(1, power));
    check_float(nextafter(ldexp(1, power + 1), 0));
    check_float(ldexp(1 + (double)(draw() >> 12) / 0x1p52, power));
    check_float((double)(1 + draw() % 100000) / 8);
  }
  for (int power = -340; power <= 320; power++) {
    char text[32];
    sprintf(text, "1e%d", power);
    check_parse(text);
    double value = strtod(text, NULL);
    if (value > 0 && isfinite(value)) {
      check_format(value, 14);
    }
  }
  const char *texts[] = {" +0",
                         "-0.0e99",
                         "\t-inf",
                         "nan",
                         "0.0001E+4",
                         "1.7976931348623159e308",
                         "1e99999999999999999999",
                         "1e-99999999999999999999",
                         "00012.50"};
  for (size_t index = 0; index < sizeof texts / sizeof *texts; index++) {
    check_parse(texts[index]);
  }
  puts("floats");
}

static void check_search(void) {
  for (int round = 0; round < 20000; round++) {
    char text[24];
    for (size_t index = 0; index < sizeof text; index++) {
      text[index] = draw() % 3 == 0 ? '\xff' : '\0';
    }
    size_t size = draw() % 17, part = 1 + draw() % 8;
    if (rz_platform_find(text, size, text + 16, part) != memmem(text, size, text + 16, part)) {
      printf("search in round %d\n", round);
    }
  }
  puts("search");
}

/* Each block is filled with its slot's number. In the end, all must be one stretch again. */
static void check_arena(size_t capacity) {
  enum { SLOTS = 100 };
  struct {
    char *bytes;
    size_t size;
  } blocks[SLOTS] = {{0}};
  char *memory = malloc(capacity);
  rz_arena_start(memory + 3, capacity - 3);
  size_t own = rz_arena_used();
  for (int round = 20000; round >= 0; round--) {
    int slot = round < SLOTS ? round : (int)(draw() % SLOTS);
    for (size_t index = 0; blocks[slot].bytes != NULL && index < blocks[slot].size; index++) {
      if (blocks[slot].bytes[index] != slot) {
        printf("overlap in round %d\n", round);
      }
    }
    if (blocks[slot].bytes != NULL) {
      rz_arena_give(blocks[slot].bytes, blocks[slot].size);
    }
    blocks[slot].size = 1 + draw() % (draw() % 8 == 0 ? 1000 : 40);
    blocks[slot].bytes = round < SLOTS ? NULL : rz_arena_take(blocks[slot].size);
    if (blocks[slot].bytes != NULL) {
      memset(blocks[slot].bytes, slot, blocks[slot].size);
    }
  }
  size_t rest = (capacity - 8) / 8 * 8 - own;
  if (rz_arena_take(rest + 1) != NULL || rz_arena_take(rest) == NULL) {
    printf("an arena of %zu is not whole again\n", capacity);
  }
  free(memory);
}

int main(void) {
  check_floats();
  check_search();
  for (size_t capacity = 512; capacity <= 65536; capacity *= 2) {
    check_arena(capacity);
    check_arena(capacity + 8);
  }
  puts("arena");
  return 0;
}
