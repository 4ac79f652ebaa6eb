#include "input.h"

#include "keys.h"

enum { RZW_END_OF_INPUT = 0x04 };

char *rzw_input_reserve(rzw_input *input, size_t most) {
  rzw_buffer_drop_front(&input->read, input->line_start);
  input->position -= input->line_start;
  input->line_start = 0;
  return rzw_buffer_reserve(&input->read, most);
}

void rzw_input_commit(rzw_input *input, size_t count) {
  size_t start = input->read.size;
  input->read.size += count;
  input->has_ended |= count == 0;
  if (!input->is_typed) {
    rzw_transcode(&input->transcoder, &input->read, start, input->has_ended);
  }
  input->escape_is_alone = false;
}

static size_t rzw_pending_size(const rzw_input *input) {
  return input->is_typed ? input->edited.size : input->position - input->line_start;
}

/* Takes a character off the line, with the marks that combine with it. Returns its columns. */
static int rzw_erase_character(rzw_buffer *line) {
  int columns = 0;
  while (columns == 0 && line->size > 0) {
    size_t size = line->size < 4 ? line->size : 4;
    while (rz_utf8_point_size(line->bytes + line->size - size, size) != size) {
      size--;
    }
    line->size -= size;
    columns = rzw_columns_of(line->bytes + line->size, size);
  }
  return columns;
}

static void rzw_edit_line(rzw_input *input, const char *bytes, size_t size) {
  unsigned char first = (unsigned char)bytes[0];
  if (first == '\r' || first == '\n') {
    input->line_is_complete = true;
    rzw_output_echo("\n", 1);
  } else if (first == '\b' || first == 0x7f) {
    for (int columns = rzw_erase_character(&input->edited); columns > 0; columns--) {
      rzw_output_echo("\b \b", 3);
    }
  } else if (first == '\t' || first >= ' ') {
    rzw_buffer_append(&input->edited, bytes, size);
    /* A tab takes one column, so that Backspace can rub it out. */
    rzw_output_echo(first == '\t' ? " " : bytes, size);
  }
}

/* Consumes a key and applies it to the pending line. Returns whether it is to be an event. */
static bool rzw_press(rzw_input *input, const char *bytes, rzw_key key) {
  bool ends_crlf = input->follows_return && bytes[0] == '\n';
  bool ends_input = input->is_typed && bytes[0] == RZW_END_OF_INPUT;
  input->follows_return = bytes[0] == '\r';
  input->position += key.size;
  if (input->is_typed || !input->gives_lines) {
    input->line_start = input->position;
  }
  if (ends_input) {
    input->read.size = input->position;
    input->has_ended = true;
  } else if (input->gives_lines && !input->is_typed) {
    input->line_is_complete = bytes[0] == '\n';
  } else if (input->gives_lines && !ends_crlf) {
    rzw_edit_line(input, bytes, key.size);
  }
  return !ends_crlf && !ends_input && !key.is_unknown;
}

static bool rzw_next_key(rzw_input *input, rz_value *text) {
  while (!input->line_is_complete && input->position < input->read.size) {
    const char *bytes = input->read.bytes + input->position;
    bool is_final = input->has_ended || input->escape_is_alone;
    rzw_key key = rzw_scan_key(bytes, input->read.size - input->position, is_final);
    if (key.size == 0) {
      return false;
    }
    if (rzw_press(input, bytes, key)) {
      *text = key.name == NULL ? rzw_text_value(bytes, key.size)
                               : rzw_text_value(key.name, rz_text_size(key.name));
      return true;
    }
  }
  return false;
}

static void rzw_take_pending_line(rzw_input *input, rz_value *text) {
  *text = rzw_text_value(NULL, rzw_pending_size(input));
  if (input->is_typed) {
    text->text = text->size == 0 ? "" : input->edited.bytes;
  } else {
    text->text = input->read.bytes + input->line_start;
    if (input->line_is_complete && --text->size > 0 && text->text[text->size - 1] == '\r') {
      text->size--;
    }
  }
  input->edited.size = 0;
  input->line_start = input->position;
  input->line_is_complete = false;
}

rzw_input_result rzw_input_next(rzw_input *input, rzw_message *message) {
  rz_value *text = &message->value;
  message->address = (rz_address){.row = &rz_channel_rows[RZ_CONSOLE_CHANNEL]};
  if (input->gives_keys) {
    if (rzw_next_key(input, text)) {
      message->address.row = &rz_channel_rows[RZ_KEYBOARD_CHANNEL];
      return RZW_INPUT_EVENT;
    }
  } else {
    text->type = RZ_VALUE_TEXT;
    if (rzw_input_take_line(input, &text->text, &text->size)) {
      return RZW_INPUT_EVENT;
    }
    input->position = input->read.size;
  }
  size_t pending = rzw_pending_size(input);
  if (input->line_is_complete || (input->has_ended && pending > 0)) {
    rzw_take_pending_line(input, text);
    return text->size > RZW_MAX_LINE_BYTES ? RZW_INPUT_TOO_LONG : RZW_INPUT_EVENT;
  }
  /* The byte over the limit may be the return of a CRLF. */
  return pending > RZW_MAX_LINE_BYTES + 1 ? RZW_INPUT_TOO_LONG : RZW_INPUT_NONE;
}

bool rzw_input_is_exhausted(const rzw_input *input) {
  return input->has_ended && input->position == input->read.size && !input->line_is_complete &&
         rzw_pending_size(input) == 0;
}

bool rzw_input_holds_escape(const rzw_input *input) {
  size_t unread = input->read.size - input->position;
  return input->gives_keys && unread > 0 && input->read.bytes[input->position] == RZW_ESCAPE &&
         rzw_scan_key(input->read.bytes + input->position, unread, false).size == 0;
}

void rzw_input_free(rzw_input *input) {
  rzw_buffer_free(&input->transcoder.held);
  rzw_buffer_free(&input->read);
  rzw_buffer_free(&input->edited);
}
