/* Keys in a stream of bytes. */
#ifndef RZ_WORLD_KEYS_H
#define RZ_WORLD_KEYS_H

#include "../values/utf8.h"

#include <stdbool.h>
#include <stddef.h>

enum { RZW_ESCAPE = 0x1b };

typedef struct {
  size_t size;      /* the bytes that it took; 0 if more are needed */
  const char *name; /* NULL for a character, which stands for itself */
  bool is_unknown;  /* a sequence that names no key of the language */
} rzw_key;

/* A key is a name, a code point, or one byte that is not UTF-8. */
bool rzw_is_key(const char *bytes, size_t size);

/* Reads the first key. With `is_final`, it does not ask for more bytes. */
rzw_key rzw_scan_key(const char *bytes, size_t size, bool is_final);

#endif
