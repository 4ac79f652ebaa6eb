/* Code points and keys in a stream of bytes. */
#ifndef RZ_WORLD_KEYS_H
#define RZ_WORLD_KEYS_H

#include <stdbool.h>
#include <stddef.h>

enum { RZW_ESCAPE = 0x1b };

typedef struct {
  size_t size;      /* the bytes that it took; 0 if more are needed */
  const char *name; /* NULL for a character, which stands for itself */
  bool is_unknown;  /* a sequence that names no key of the language */
} rzw_key;

/* The bytes of the first code point; 1 if it is not valid UTF-8. */
size_t rzw_point_size(const char *bytes, size_t size);

/* A key is a name, a code point, or one byte that is not UTF-8. */
bool rzw_is_key(const char *bytes, size_t size);

/* Reads the first key. With `is_final`, it does not ask for more bytes. */
rzw_key rzw_scan_key(const char *bytes, size_t size, bool is_final);

#endif
