#include "parse.h"

#include "../platform/posix/load.h"
#include "encoding.h"
#include "keys.h"

#include <string.h>

enum { RZW_MAX_WARNED_LINES = 10 };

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
  return size == strlen(word) &&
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
    if (digit > 9 || value > (most - digit) / 10) {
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
static rzw_text rzw_read_text(rzw_parser *parser, rzw_text_kind kind, int port) {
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
  return (rzw_text){kind, port, parser->unescaped.bytes, parser->unescaped.size};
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

static rzw_text rzw_parse_key(rzw_parser *parser) {
  rzw_trim_rest(parser);
  rzw_text key = rzw_read_text(parser, RZW_KEY, 0);
  if (!rzw_is_key(key.bytes, key.size)) {
    rzw_reject(parser, "`key` takes one character, or Enter, Backspace, Tab, Escape, ArrowUp, "
                       "ArrowDown, ArrowLeft or ArrowRight");
  }
  return key;
}

static rzw_text rzw_parse_port(rzw_parser *parser) {
  const char *message = "`port` takes a number from 1 to 65535";
  int port = (int)rzw_read_number(parser, 65535, message);
  if (port == 0) {
    rzw_reject(parser, message);
  }
  return rzw_read_text(parser, RZW_PORT, port);
}

static const char rzw_extra_text[] = "unexpected text after the number";

/* Returns the last channel that may fire as the advance ends. */
static int64_t rzw_parse_advance(rzw_parser *parser) {
  parser->elapsed += rzw_read_number(parser, INT64_MAX,
                                     "`advance` takes a whole number of milliseconds, 0 or more");
  if (parser->elapsed > INT64_MAX) {
    rzw_reject(parser, "the script's time passes the largest Int here");
  }
  if (!rzw_read_word(parser)) {
    return INT64_MAX;
  }
  if (!rzw_word_is(parser, "through")) {
    rzw_reject(parser, rzw_extra_text);
  }
  uint64_t through = rzw_read_number(parser, INT64_MAX, "`through` takes the number of a channel");
  if (rzw_read_word(parser)) {
    rzw_reject(parser, rzw_extra_text);
  }
  return (int64_t)through;
}

static void rzw_parse_seed(rzw_parser *parser) {
  const char *message = "`seed` takes a whole number that fits in 64 bits";
  if (parser->has_seed) {
    rzw_reject(parser, "the script already has a seed");
  }
  parser->has_seed = true;
  rzw_read_word(parser);
  if (rzw_byte_at(parser, parser->piece_start) == '-') {
    parser->seed = 0 - rzw_digits(parser, parser->piece_start + 1, UINT64_C(1) << 63, message);
  } else {
    parser->seed = rzw_digits(parser, parser->piece_start, UINT64_MAX, message);
  }
  if (rzw_read_word(parser)) {
    rzw_reject(parser, rzw_extra_text);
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
                    parser->warned_lines++ < RZW_MAX_WARNED_LINES
                        ? "the blanks that end this line are part of its text; remove them, or "
                          "write a space as `\\x20` and a tab as `\\t`"
                        : "this line ends in blanks too; later ones are not reported");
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
  line->kind = RZW_LINE_TEXT;
  if (!rzw_read_word(parser) || rzw_byte_at(parser, parser->piece_start) == '#') {
    line->kind = RZW_LINE_BLANK;
  } else if (rzw_word_is(parser, "console")) {
    line->text = rzw_read_text(parser, RZW_CONSOLE, 0);
  } else if (rzw_word_is(parser, "key")) {
    line->text = rzw_parse_key(parser);
  } else if (rzw_word_is(parser, "port")) {
    line->text = rzw_parse_port(parser);
  } else if (rzw_word_is(parser, "advance")) {
    line->kind = RZW_LINE_ADVANCE;
    line->through = rzw_parse_advance(parser);
  } else if (rzw_word_is(parser, "seed")) {
    line->kind = RZW_LINE_SEED;
    rzw_parse_seed(parser);
  } else {
    rzw_reject(parser,
               "unknown event; a line starts with `console`, `key`, `port`, `send`, `advance` or `seed`");
  }
  if (parser->warns && line->kind == RZW_LINE_TEXT) {
    rzw_warn_of_trailing_blanks(parser);
  }
  return true;
}
