/* Code points in bytes that need not be valid UTF-8. */
#ifndef RZ_UTF8_H
#define RZ_UTF8_H

#include <stddef.h>

/* The size of the sequence that the byte announces; 1 if it begins none. */
size_t rz_utf8_announced_size(char lead);

/* The size of the valid sequence at the start of the bytes, or 0 if there is none. */
size_t rz_utf8_sequence_size(const char *bytes, size_t size);

/* The same, but a byte that is not valid is a point of its own. */
size_t rz_utf8_point_size(const char *bytes, size_t size);

#endif
