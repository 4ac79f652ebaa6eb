#include "parse.h"

#include "../../values/number.h"
#include "../encoding.h"
#include "../keys.h"
#include "calls.h"

static _Noreturn void rzw_reject(const rzw_parser *parser, const char *message) {
  rzw_script_error(parser->path, &parser->source, parser->piece_start, message);
}

/* The byte at an offset, or -1 past the end of the line. */
static int rzw_byte_at(const rzw_parser *parser, size_t offset) {
  return offset < parser->line_end ? (unsigned char)parser->source.bytes[offset] : -1;
}

static bool rzw_is_blank_at(const rzw_parser *parser, size_t offset) {
  return rzw_byte_at(parser, offset) == ' ' || rzw_byte_at(parser, offset) == '\t';
}

/* Reads the next run of bytes other than blanks. Returns false at the end of the line. */
static bool rzw_read_word(rzw_parser *parser) {
  while (rzw_is_blank_at(parser, parser->position)) {
    parser->position++;
  }
  parser->piece_start = parser->position;
  while (parser->position < parser->line_end && !rzw_is_blank_at(parser, parser->position)) {
    parser->position++;
  }
  return parser->position > parser->piece_start;
}

static bool rzw_word_is(const rzw_parser *parser, const char *word) {
  size_t size = parser->position - parser->piece_start;
  return size == rz_text_size(word) &&
         memcmp(parser->source.bytes + parser->piece_start, word, size) == 0;
}

/* The value of the word read last, from the offset `start` on. */
static uint64_t rzw_digits(rzw_parser *parser, size_t start, uint64_t most, const char *message) {
  if (start == parser->position) {
    rzw_reject(parser, message);
  }
  uint64_t value = 0;
  for (size_t offset = start; offset < parser->position; offset++) {
    unsigned digit = (unsigned)(rzw_byte_at(parser, offset) - '0');
    if (digit > 9 || digit > most || value > (most - digit) / 10) {
      rzw_reject(parser, message);
    }
    value = 10 * value + digit;
  }
  return value;
}

static uint64_t rzw_read_number(rzw_parser *parser, uint64_t most, const char *message) {
  rzw_read_word(parser);
  return rzw_digits(parser, parser->piece_start, most, message);
}

/* A number from -2^63 to `most`, modulo 2^64. */
static uint64_t rzw_read_signed(rzw_parser *parser, uint64_t most, const char *message) {
  rzw_read_word(parser);
  if (rzw_byte_at(parser, parser->piece_start) == '-') {
    return 0 - rzw_digits(parser, parser->piece_start + 1, UINT64_C(1) << 63, message);
  }
  return rzw_digits(parser, parser->piece_start, most, message);
}

/* Reads at most `most` hexadecimal digits. A value beyond every code point stays beyond. */
static size_t rzw_read_hexadecimal(rzw_parser *parser, size_t most, uint32_t *value) {
  size_t count = 0;
  for (*value = 0; count < most; count++, parser->position++) {
    int byte = rzw_byte_at(parser, parser->position);
    int letter = byte | 0x20;
    bool is_decimal = byte >= '0' && byte <= '9';
    if (!is_decimal && !(letter >= 'a' && letter <= 'f')) {
      break;
    }
    if (*value <= 0x10ffff) {
      *value = 16 * *value + (uint32_t)(is_decimal ? byte - '0' : letter - 'a' + 10);
    }
  }
  return count;
}

static bool rzw_accept_byte(rzw_parser *parser, int byte) {
  if (rzw_byte_at(parser, parser->position) != byte) {
    return false;
  }
  parser->position++;
  return true;
}

/* The backslash has been read. */
static void rzw_read_escape(rzw_parser *parser) {
  uint32_t value;
  if (rzw_accept_byte(parser, 'x')) {
    if (rzw_read_hexadecimal(parser, 2, &value) != 2) {
      rzw_reject(parser, "`\\x` takes two hexadecimal digits, as in `\\x1b`");
    }
    rzw_buffer_append(&parser->unescaped, &(char){(char)value}, 1);
    return;
  }
  if (rzw_accept_byte(parser, 'u')) {
    if (!rzw_accept_byte(parser, '{') || rzw_read_hexadecimal(parser, SIZE_MAX, &value) == 0 ||
        !rzw_accept_byte(parser, '}') || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff)) {
      rzw_reject(parser, "`\\u` takes a code point in hexadecimal, as in `\\u{e9}`");
    }
    rzw_append_point(&parser->unescaped, value);
    return;
  }
  static const char letters[] = "\\\"nrt";
  static const char meanings[] = "\\\"\n\r\t";
  for (size_t index = 0; letters[index] != '\0'; index++) {
    if (rzw_accept_byte(parser, letters[index])) {
      rzw_buffer_append(&parser->unescaped, &meanings[index], 1);
      return;
    }
  }
  rzw_reject(parser, "unknown escape; a backslash is written `\\\\`");
}

/* Everything after one separating blank. */
static rz_value rzw_read_text(rzw_parser *parser) {
  if (parser->position < parser->line_end) {
    parser->position++;
  }
  size_t start = parser->position;
  parser->unescaped.size = 0;
  do {
    const char *rest = parser->source.bytes + parser->position;
    const char *backslash = memchr(rest, '\\', parser->line_end - parser->position);
    size_t size = backslash ? (size_t)(backslash - rest) : parser->line_end - parser->position;
    rzw_buffer_append(&parser->unescaped, rest, size);
    parser->piece_start = parser->position += size;
    if (rzw_accept_byte(parser, '\\')) {
      rzw_read_escape(parser);
    }
  } while (parser->position < parser->line_end);
  parser->piece_start = start;
  return rzw_text_value(parser->unescaped.bytes, parser->unescaped.size);
}

/* Drops the blanks around the rest of the line, unless they are all that there is. */
static void rzw_trim_rest(rzw_parser *parser) {
  size_t end = parser->line_end;
  while (end > parser->position && rzw_is_blank_at(parser, end - 1)) {
    end--;
  }
  if (end == parser->position) {
    return;
  }
  parser->line_end = end;
  while (rzw_is_blank_at(parser, parser->position + 1)) {
    parser->position++;
  }
}

static rz_value rzw_parse_key(rzw_parser *parser) {
  rzw_trim_rest(parser);
  rz_value key = rzw_read_text(parser);
  if (!rzw_is_key(key.text, key.size)) {
    rzw_reject(parser, RZW_SAYS_KEY);
  }
  return key;
}

static double rzw_parse_float(rzw_parser *parser) {
  rzw_read_word(parser);
  const char *word = parser->source.bytes + parser->piece_start;
  size_t size = parser->position - parser->piece_start;
  if (!rz_number_is_float(word, size)) {
    rzw_reject(parser, RZW_SAYS_FLOAT);
  }
  parser->unescaped.size = 0;
  rzw_buffer_append(&parser->unescaped, word, size);
  rzw_buffer_append(&parser->unescaped, "", 1);
  return rz_platform_parse_float(parser->unescaped.bytes);
}

static bool rzw_parse_bool(rzw_parser *parser) {
  rzw_read_word(parser);
  if (!rzw_word_is(parser, "true") && !rzw_word_is(parser, "false")) {
    rzw_reject(parser, RZW_SAYS_BOOL);
  }
  return rzw_word_is(parser, "true");
}

static rz_value rzw_parse_value(rzw_parser *parser, rz_type type) {
  rz_value value = {.type = RZ_VALUE_INT};
  switch (type) {
  case RZ_TYPE_STRING:
    return rzw_read_text(parser);
  case RZ_TYPE_UNIT:
    break;
  case RZ_TYPE_INT:
  case RZ_TYPE_HANDLE:
    value.integer = (int64_t)rzw_read_signed(parser, INT64_MAX, RZW_SAYS_INT);
    break;
  case RZ_TYPE_BOOL:
    value.integer = rzw_parse_bool(parser);
    break;
  case RZ_TYPE_FLOAT:
    value = (rz_value){.type = RZ_VALUE_FLOAT, .real = rzw_parse_float(parser)};
    break;
  }
  if (rzw_read_word(parser)) {
    rzw_reject(parser, RZW_SAYS_VALUE);
  }
  return value;
}

/* The line's first word has been read. */
static const rz_channel_row *rzw_parse_row(rzw_parser *parser) {
  bool is_sent = rzw_word_is(parser, "send");
  if (is_sent) {
    rzw_read_word(parser);
  }
  for (const rz_channel_row *row = rz_channel_rows; row->name != NULL; row++) {
    if (!row->is_clock && is_sent == (row->word == NULL) &&
        rzw_word_is(parser, is_sent ? row->name : row->word)) {
      return row;
    }
  }
  rzw_reject(parser, is_sent ? RZW_SAYS_SEND : RZW_SAYS_EVENT);
}

static void rzw_parse_message(rzw_parser *parser, rzw_message *message) {
  const rz_channel_row *row = rzw_parse_row(parser);
  message->address = (rz_address){.row = row};
  if (row->bad_argument != NULL) {
    int64_t argument = (int64_t)rzw_read_number(parser, (uint64_t)row->most, row->bad_argument);
    if (argument < row->least) {
      rzw_reject(parser, row->bad_argument);
    }
    message->address.argument = argument;
  }
  message->value = row->is_keys ? rzw_parse_key(parser) : rzw_parse_value(parser, row->type);
}

static void rzw_read_word_of_call(rzw_parser *parser) {
  if (!rzw_read_word(parser)) {
    rzw_reject(parser, RZW_SAYS_CALL);
  }
  if (parser->call.size > 0) {
    rzw_buffer_append(&parser->call, " ", 1);
  }
  rzw_buffer_append(&parser->call, parser->source.bytes + parser->piece_start,
                    parser->position - parser->piece_start);
}

static rz_value rzw_parse_result(rzw_parser *parser) {
  parser->has_results = true;
  parser->call.size = 0;
  do {
    rzw_read_word_of_call(parser);
  } while (!rzw_word_is(parser, "->"));
  rzw_read_word_of_call(parser);
  for (rz_type type = 0; type < RZW_TYPE_COUNT; type++) {
    if (rzw_word_is(parser, rzw_type_names[type])) {
      return rzw_parse_value(parser, type);
    }
  }
  rzw_reject(parser, RZW_SAYS_CALL);
}

static void rzw_parse_format(rzw_parser *parser) {
  if (rzw_read_number(parser, 2, RZW_SAYS_FORMAT) != 2) {
    rzw_reject(parser, RZW_SAYS_FORMAT);
  }
  if (rzw_read_word(parser)) {
    rzw_reject(parser, RZW_SAYS_EXTRA);
  }
  parser->is_whole = true;
}

/* Returns the last channel that may fire as the advance ends. */
static int64_t rzw_parse_advance(rzw_parser *parser) {
  parser->elapsed += rzw_read_number(parser, INT64_MAX, RZW_SAYS_ADVANCE);
  if (parser->elapsed > INT64_MAX) {
    rzw_reject(parser, RZW_SAYS_TIME);
  }
  if (!rzw_read_word(parser)) {
    return INT64_MAX;
  }
  if (!rzw_word_is(parser, "through")) {
    rzw_reject(parser, RZW_SAYS_EXTRA);
  }
  uint64_t through = rzw_read_number(parser, INT64_MAX, RZW_SAYS_THROUGH);
  if (rzw_read_word(parser)) {
    rzw_reject(parser, RZW_SAYS_EXTRA);
  }
  return (int64_t)through;
}

static void rzw_parse_seed(rzw_parser *parser) {
  if (parser->has_seed) {
    rzw_reject(parser, RZW_SAYS_SECOND_SEED);
  }
  parser->has_seed = true;
  parser->seed = rzw_read_signed(parser, UINT64_MAX, RZW_SAYS_SEED);
  if (rzw_read_word(parser)) {
    rzw_reject(parser, RZW_SAYS_EXTRA);
  }
}

/* The text of the line has just been read. */
static void rzw_warn_of_trailing_blanks(rzw_parser *parser) {
  size_t start = parser->line_end;
  while (start > parser->piece_start && rzw_is_blank_at(parser, start - 1)) {
    start--;
  }
  if (start == parser->line_end || parser->warned_lines > RZW_MAX_WARNED_LINES) {
    return;
  }
  rzw_script_report(parser->path, &parser->source, start, "warning",
                    parser->warned_lines++ < RZW_MAX_WARNED_LINES ? RZW_SAYS_BLANKS
                                                                  : RZW_SAYS_MORE_BLANKS);
}

/* CRLF reads as a line and a blank one; `rzw_script_report` numbers the lines itself. */
static void rzw_begin_line(rzw_parser *parser) {
  const char *bytes = parser->source.bytes;
  size_t end = parser->position = parser->next_line;
  while (end < parser->source.size && bytes[end] != '\n' && bytes[end] != '\r') {
    end++;
  }
  parser->line_end = end;
  parser->next_line = end + 1;
}

bool rzw_parse_line(rzw_parser *parser, rzw_script_line *line) {
  if (parser->next_line >= parser->source.size) {
    return false;
  }
  rzw_begin_line(parser);
  line->kind = RZW_LINE_NO_EVENT;
  if (!rzw_read_word(parser) || rzw_byte_at(parser, parser->piece_start) == '#') {
    return true;
  }
  if (rzw_word_is(parser, "advance")) {
    line->kind = RZW_LINE_ADVANCE;
    line->through = rzw_parse_advance(parser);
  } else if (rzw_word_is(parser, "seed")) {
    rzw_parse_seed(parser);
  } else if (rzw_word_is(parser, "format")) {
    rzw_parse_format(parser);
  } else if (rzw_word_is(parser, "call")) {
    rzw_parse_result(parser);
  } else {
    line->kind = RZW_LINE_MESSAGE;
    rzw_parse_message(parser, &line->message);
  }
  if (parser->warns) {
    rzw_warn_of_trailing_blanks(parser);
  }
  return true;
}

bool rzw_parse_next_result(rzw_parser *parser, rz_value *result) {
  while (parser->next_line < parser->source.size) {
    rzw_begin_line(parser);
    if (rzw_read_word(parser) && rzw_word_is(parser, "call")) {
      *result = rzw_parse_result(parser);
      return true;
    }
  }
  return false;
}
