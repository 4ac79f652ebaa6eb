#include "utf8.h"

size_t rz_utf8_announced_size(char lead) {
  unsigned char byte = (unsigned char)lead;
  if (byte < 0xc2 || byte > 0xf4) {
    return 1;
  }
  return byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
}

size_t rz_utf8_sequence_size(const char *bytes, size_t size) {
  const unsigned char *sequence = (const unsigned char *)bytes;
  unsigned lead = sequence[0];
  if (lead < 0x80) {
    return 1;
  }
  size_t needed = rz_utf8_announced_size(bytes[0]);
  if (needed == 1 || needed > size) {
    return 0;
  }
  /* The second byte rules out overlong forms, surrogates and points past U+10FFFF. */
  unsigned lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  unsigned highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  if (sequence[1] < lowest || sequence[1] > highest) {
    return 0;
  }
  for (size_t index = 2; index < needed; index++) {
    if ((sequence[index] & 0xc0) != 0x80) {
      return 0;
    }
  }
  return needed;
}

size_t rz_utf8_point_size(const char *bytes, size_t size) {
  size_t sequence = rz_utf8_sequence_size(bytes, size);
  return sequence == 0 ? 1 : sequence;
}
