/* Input that starts with a byte-order mark, as clean UTF-8. `src/events/encoding.ts` is its twin.
 */
#ifndef RZ_WORLD_ENCODING_H
#define RZ_WORLD_ENCODING_H

#include "buffer.h"

typedef struct {
  const char *mark;
  size_t mark_size;
  size_t unit_size; /* with 1, what follows the mark passes unchanged */
  bool is_big_endian;
} rzw_encoding;

/* All zeros is the start of a stream. */
typedef struct {
  const rzw_encoding *encoding; /* NULL until it is known */
  rzw_buffer held;              /* the start of a mark or of a character */
} rzw_transcoder;

/* Replaces the buffer's bytes from `start` on, which are the stream's next, with the clean bytes
 * that they complete. A damaged character becomes U+FFFD. */
void rzw_transcode(rzw_transcoder *transcoder, rzw_buffer *buffer, size_t start, bool is_last);

void rzw_append_point(rzw_buffer *buffer, uint32_t point);

#endif
