#include "output.h"

#include "../heap/buffer.h"
#include "../inspect/census.h"
#include "../inspect/trace.h"
#include "format.h"
#include "number.h"
#include "text.h"

static void rz_output_to_standard(const char *bytes, size_t size) {
  rz_stack_check();
  rz_world_write(bytes, size);
}

static void rz_output_bytes(const char *bytes, size_t size) {
  if (rz.output.port == 0 && !rz.output.is_captured) {
    rz_output_to_standard(bytes, size);
    rz_trace_output(bytes, size);
  } else {
    rz_buffer_add(&rz.output.line, bytes, size);
  }
}

void rz_output_begin_line(rz_destination destination) {
  rz.output.port = destination.port;
  rz.output.connection = destination.connection;
}

void rz_output_end_line(void) {
  rz_output_bytes("\n", 1);
#if !RZ_LIBRARY
  if (rz.output.port != 0) {
    rz_buffer *line = &rz.output.line;
    rz_stack_check();
    rz_trace_sent(rz.output.port, line->bytes, line->size);
    rz_census_sent(rz.output.connection, line->bytes, line->size);
    rz_world_send(rz.output.connection, line->bytes, line->size);
    line->size = 0;
  }
#endif
  rz.output.port = 0;
}

void rz_output_report(const char *text) {
  rz_output_to_standard(text, rz_text_size(text));
}

void rz_output_report_int(int64_t value) {
  char text[RZ_NUMBER_TEXT_SIZE];
  rz_output_to_standard(text, rz_number_format_int(value, text));
}

void rz_output_stop(void) {
  rz_buffer_free(&rz.output.line);
}

int64_t rz_write_string(rz_ref string) {
  rz_output_bytes(RZ_STRING(string)->bytes, (size_t)rz_string_size(string));
  return 0;
}

static void rz_output_escape(unsigned char byte) {
  static const char plain[] = "\\\"\n\r\t";
  static const char letters[] = "\\\"nrt";
  const char *known = memchr(plain, byte, sizeof plain - 1);
  char escape[sizeof "\\u{ff}"];
  if (known != NULL) {
    rz_format(escape, sizeof escape, "\\%c", letters[known - plain]);
  } else {
    rz_format(escape, sizeof escape, byte < 0x80 ? "\\u{%x}" : "\\x%02x", byte);
  }
  rz_output_bytes(escape, rz_text_size(escape));
}

int64_t rz_write_quoted(rz_ref string) {
  const char *unwritten = RZ_STRING(string)->bytes;
  const char *end = unwritten + rz_string_size(string);
  rz_output_bytes("\"", 1);
  for (const char *next = unwritten; next < end;) {
    unsigned char byte = (unsigned char)*next;
    size_t size = rz_utf8_sequence_size(next, (size_t)(end - next));
    if (size != 0 && byte >= ' ' && byte != 0x7f && byte != '"' && byte != '\\') {
      next += size;
      continue;
    }
    rz_output_bytes(unwritten, (size_t)(next - unwritten));
    rz_output_escape(byte);
    unwritten = ++next;
  }
  rz_output_bytes(unwritten, (size_t)(end - unwritten));
  rz_output_bytes("\"", 1);
  return 0;
}

int64_t rz_write_int(int64_t value) {
  char text[RZ_NUMBER_TEXT_SIZE];
  rz_output_bytes(text, rz_number_format_int(value, text));
  return 0;
}

int64_t rz_write_float(double value) {
  char text[RZ_NUMBER_TEXT_SIZE];
  rz_output_bytes(text, rz_number_format_float(value, text));
  return 0;
}

int64_t rz_capture_begin(void) {
  rz.output.is_captured = true;
  return 0;
}

rz_ref rz_capture_end(void) {
  rz_ref text = rz_string_of_bytes(rz.output.line.bytes, rz.output.line.size);
  rz.output.line.size = 0;
  rz.output.is_captured = false;
  return text;
}

int64_t rz_write_error(rz_ref string) {
  rz_stack_check();
  rz_world_write_error(RZ_STRING(string)->bytes, (size_t)rz_string_size(string));
  return 0;
}
