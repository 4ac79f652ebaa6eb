#include "keys.h"

#include "../platform/platform.h"

static const char *const rzw_key_of_byte[128] = {
    ['\n'] = "Enter",     ['\r'] = "Enter", ['\b'] = "Backspace",
    [0x7f] = "Backspace", ['\t'] = "Tab",   [RZW_ESCAPE] = "Escape"};

/* By their final letters, `A` to `D`. */
static const char *const rzw_arrows[4] = {"ArrowUp", "ArrowDown", "ArrowRight", "ArrowLeft"};

static bool rzw_is_unfinished_point(const char *bytes, size_t size) {
  if (size >= rz_utf8_announced_size(bytes[0])) {
    return false;
  }
  for (size_t index = 1; index < size; index++) {
    if ((bytes[index] & 0xc0) != 0x80) {
      return false;
    }
  }
  return true;
}

static bool rzw_is_among(const char *const *names, size_t count, const char *bytes, size_t size) {
  for (size_t index = 0; index < count; index++) {
    const char *name = names[index];
    if (name != NULL && rz_text_size(name) == size && memcmp(name, bytes, size) == 0) {
      return true;
    }
  }
  return false;
}

bool rzw_is_key(const char *bytes, size_t size) {
  return size > 0 &&
         (rz_utf8_point_size(bytes, size) == size || rzw_is_among(rzw_arrows, 4, bytes, size) ||
          rzw_is_among(rzw_key_of_byte, 128, bytes, size));
}

/* Scans what starts with `ESC [` or `ESC O`: parameter bytes, then one final byte. */
static rzw_key rzw_scan_sequence(const char *bytes, size_t size, bool is_final) {
  /* The Linux console writes its function keys with a second bracket. */
  size_t taken = size > 2 && bytes[1] == '[' && bytes[2] == '[' ? 3 : 2;
  for (; taken < RZW_LONGEST_SEQUENCE; taken++) {
    if (taken == size) {
      if (is_final) {
        break;
      }
      return (rzw_key){0};
    }
    unsigned char byte = (unsigned char)bytes[taken];
    if (byte < ' ' || byte > '~') {
      break;
    }
    if (taken == 2 && byte >= 'A' && byte <= 'D') {
      return (rzw_key){.size = 3, .name = rzw_arrows[byte - 'A']};
    }
    if (byte >= '@') {
      return (rzw_key){.size = taken + 1, .is_unknown = true};
    }
  }
  /* With nothing of a sequence after them, the two bytes were typed as two keys. */
  if (taken == 2) {
    return (rzw_key){.size = 1, .name = rzw_key_of_byte[RZW_ESCAPE]};
  }
  return (rzw_key){.size = taken, .is_unknown = true};
}

rzw_key rzw_scan_key(const char *bytes, size_t size, bool is_final) {
  unsigned char first = (unsigned char)bytes[0];
  if (first == RZW_ESCAPE && size > 1 && (bytes[1] == '[' || bytes[1] == 'O')) {
    return rzw_scan_sequence(bytes, size, is_final);
  }
  if (!is_final && (first == RZW_ESCAPE ? size == 1 : rzw_is_unfinished_point(bytes, size))) {
    return (rzw_key){0};
  }
  if (first < 128) {
    return (rzw_key){.size = 1, .name = rzw_key_of_byte[first]};
  }
  return (rzw_key){.size = rz_utf8_point_size(bytes, size)};
}
