#include "files.h"

#include <errno.h>

void rzw_pieces_push(rzw_pieces *pieces, const char *bytes, size_t size) {
  if (pieces->start > 0) {
    rzw_buffer_drop_front(&pieces->bytes, pieces->start);
    pieces->start = 0;
  }
  size_t known = pieces->bytes.size;
  rzw_buffer_reserve(&pieces->bytes, size + 1);
  rzw_buffer_append(&pieces->bytes, bytes, size);
  if (pieces->by_lines) {
    rzw_transcode(&pieces->transcoder, &pieces->bytes, known, pieces->is_ended);
  }
}

void rzw_pieces_end(rzw_pieces *pieces) {
  pieces->is_ended = true;
  rzw_pieces_push(pieces, "", 0);
}

void rzw_pieces_free(rzw_pieces *pieces) {
  rzw_buffer_free(&pieces->bytes);
  rzw_buffer_free(&pieces->transcoder.held);
  *pieces = (rzw_pieces){.by_lines = pieces->by_lines};
}

bool rzw_pieces_take(rzw_pieces *pieces, const char *tag) {
  if (pieces->is_after_return && pieces->start < pieces->bytes.size) {
    pieces->is_after_return = false;
    pieces->start += pieces->bytes.bytes[pieces->start] == '\n';
  }
  size_t left = pieces->bytes.size - pieces->start;
  if (left == 0) {
    return false;
  }
  const char *piece = pieces->bytes.bytes + pieces->start;
  size_t size = pieces->by_lines ? pieces->searched : left;
  while (size < left && piece[size] != '\n' && piece[size] != '\r') {
    size++;
  }
  if (size > RZW_MAX_LINE_BYTES) {
    rzw_answer_failure(EMSGSIZE);
    return true;
  }
  bool has_ending = size < left;
  if (pieces->by_lines && !has_ending && !pieces->is_ended) {
    pieces->searched = size;
    return false;
  }
  rzw_answer_begin(tag);
  rzw_buffer_append(&rzw_answer, piece, size);
  pieces->is_after_return = has_ending && piece[size] == '\r';
  pieces->start += size + has_ending;
  pieces->searched = 0;
  return true;
}
