/* Turns a stream of bytes, however it is cut into reads, into lines and keys. */
#ifndef RZ_WORLD_INPUT_H
#define RZ_WORLD_INPUT_H

#include "channels.h"
#include "encoding.h"

typedef enum { RZW_INPUT_EVENT, RZW_INPUT_NONE, RZW_INPUT_TOO_LONG } rzw_input_result;

typedef struct {
  bool gives_lines;
  bool gives_keys;
  bool is_typed; /* keys from a terminal, which edit the line and are echoed */

  rzw_transcoder transcoder;
  rzw_buffer read;   /* line_start <= position <= read.size */
  size_t line_start; /* of the pending line, unless that is `edited` */
  size_t position;   /* of the first byte not yet looked at */
  rzw_buffer edited;
  bool line_is_complete;
  bool follows_return;
  bool escape_is_alone; /* the rest of a sequence did not come in time */
  bool has_ended;
} rzw_input;

/* Returns room for that many more bytes. `rzw_input_commit` says how many came; 0 is the end. */
char *rzw_input_reserve(rzw_input *input, size_t most);
void rzw_input_commit(rzw_input *input, size_t count);

/* A line for the console or a key for the keyboard. Its text is valid until the next call on this
 * input. */
rzw_input_result rzw_input_next(rzw_input *input, rzw_message *message);

/* No event can come any more. */
bool rzw_input_is_exhausted(const rzw_input *input);

/* All that is left is the start of a sequence, whose Escape may also be a key. */
bool rzw_input_holds_escape(const rzw_input *input);

void rzw_input_free(rzw_input *input);

/* The short way to a whole line of an input without keys. It leaves a line over the limit. */
static inline bool rzw_input_take_line(rzw_input *input, const char **bytes, size_t *size) {
  const char *read = input->read.bytes;
  const char *newline = memchr(read + input->position, '\n', input->read.size - input->position);
  if (newline == NULL)
    return false;
  *bytes = read + input->line_start;
  *size = (size_t)(newline - *bytes);
  if (*size > 0 && newline[-1] == '\r')
    --*size;
  if (*size > RZW_MAX_LINE_BYTES)
    return false;
  input->line_start = input->position = (size_t)(newline - read) + 1;
  return true;
}

#endif
