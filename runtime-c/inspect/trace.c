#include "trace.h"

#if RZ_TRACE

#include "../heap/buffer.h"
#include "../reactive/channel.h"
#include "../reactive/signals.h"
#include "../values/array.h"
#include "../values/closure.h"
#include "../values/number.h"
#include "../values/text.h"

#include <inttypes.h>
#include <string.h>

static FILE *rz_trace_file;
static rz_buffer rz_trace_written; /* since the record before */
static rz_buffer rz_trace_lines;   /* each an `rz_trace_line`, then its bytes */

typedef struct {
  int64_t port;
  size_t size;
} rz_trace_line;

#define RZ_TRACE_PRINT(...) fprintf(rz_trace_file, __VA_ARGS__)

void rz_trace_start(FILE *file) {
  rz_trace_file = file;
  RZ_TRACE_PRINT("{\"format\":\"rizzo-trace\",\"version\":1}\n");
}

void rz_trace_output(const char *bytes, size_t size) {
  if (rz_trace_file != NULL) {
    rz_buffer_add(&rz_trace_written, bytes, size);
  }
}

void rz_trace_sent(int64_t port, const char *bytes, size_t size) {
  if (rz_trace_file != NULL) {
    rz_buffer_add(&rz_trace_lines, &(rz_trace_line){port, size}, sizeof(rz_trace_line));
    rz_buffer_add(&rz_trace_lines, bytes, size);
  }
}

/* A JSON string, escaped as `JSON.stringify` does it. */
static void rz_trace_string(const char *prefix, const char *bytes, size_t size) {
  static const char plain[] = "\"\\\b\f\n\r\t";
  static const char letters[] = "\"\\bfnrt";
  RZ_TRACE_PRINT("\"%s", prefix);
  for (size_t offset = 0; offset < size;) {
    unsigned char byte = (unsigned char)bytes[offset];
    size_t sequence = rz_utf8_sequence_size(bytes + offset, size - offset);
    const char *known = memchr(plain, byte, sizeof plain - 1);
    if (known != NULL) {
      RZ_TRACE_PRINT("\\%c", letters[known - plain]);
    } else if (sequence == 0 || byte < ' ') {
      RZ_TRACE_PRINT(sequence == 0 ? "\\udc%02x" : "\\u%04x", byte);
    } else {
      fwrite(bytes + offset, 1, sequence, rz_trace_file);
    }
    offset += sequence == 0 ? 1 : sequence;
  }
  RZ_TRACE_PRINT("\"");
}

static void rz_trace_name(const char *prefix, const char *name) {
  rz_trace_string(prefix, name, strlen(name));
}

static void rz_trace_text(const char *prefix, rz_ref string) {
  rz_trace_string(prefix, RZ_STRING(string)->bytes, (size_t)rz_string_size(string));
}

static void rz_trace_field(char repr, rz_word word) {
  if (repr == 'i') {
    RZ_TRACE_PRINT("\"%" PRId64 "\"", word.integer);
  } else if (repr == 'f') {
    char text[RZ_NUMBER_TEXT_SIZE];
    rz_trace_string("", text, rz_number_format_float(word.real, text));
  } else if (!RZ_IS_CELL(word.ref)) {
    RZ_TRACE_PRINT("\"tag %" PRIuPTR "\"", RZ_IMMEDIATE_TAG(word.ref));
  } else if (!RZ_IS_IMMORTAL(word.ref)) {
    RZ_TRACE_PRINT("\"#%" PRId64 "\"", word.ref->number);
  } else if (word.ref->shape == &rz_string_shape) {
    rz_trace_text("text ", word.ref);
  } else {
    rz_trace_name("static ", word.ref->shape->name);
  }
}

static bool rz_trace_is(rz_ref cell, const char *kind) {
  return strcmp(cell->shape->kind, kind) == 0;
}

static void rz_trace_array_name(rz_ref array) {
  RZ_TRACE_PRINT("\"%s [", array->shape->name);
  for (int64_t axis = 0; axis < rz_array_rank(array); axis++) {
    RZ_TRACE_PRINT("%s%" PRId64, axis == 0 ? "" : ", ", rz_array_extent(array, axis));
  }
  RZ_TRACE_PRINT("]\"");
}

static void rz_trace_elements(rz_ref array) {
  bool is_bool = RZ_ARRAY_KIND(array) == RZ_ARRAY_BOOL;
  for (int64_t offset = 0; offset < rz_array_length(array); offset++) {
    fputs(offset == 0 ? "" : ",", rz_trace_file);
    rz_word word =
        is_bool ? RZ_INTEGER(rz_array_load_bool(array, offset)) : RZ_FIELDS(array)[offset];
    rz_trace_field(array->shape->reprs[0], word);
  }
}

static void rz_trace_fields(rz_ref cell) {
  if (rz_trace_is(cell, "array")) {
    rz_trace_elements(cell);
    return;
  }
  if (rz_trace_is(cell, "indirection")) {
    rz_trace_field('r', RZ_SIGNAL(cell)->tail);
    return;
  }
  const char *reprs = cell->shape->reprs;
  bool is_closure = rz_trace_is(cell, "closure");
  bool is_signal = rz_trace_is(cell, "signal");
  const rz_word *fields = RZ_FIELDS(cell) + is_closure;
  size_t count = is_closure ? RZ_WORDS(cell) - 1 : strlen(reprs);
  for (size_t index = 0; index < count; index++) {
    fputs(index == 0 ? "" : ",", rz_trace_file);
    rz_trace_field(reprs[index], fields[is_signal ? index : rz_cell_slot(reprs, count, index)]);
  }
}

static void rz_trace_cell(rz_ref cell) {
  RZ_TRACE_PRINT("{\"id\":%" PRId64 ",\"kind\":\"%s\",\"name\":", cell->number, cell->shape->kind);
  if (cell->shape == &rz_string_shape || cell->shape == &rz_slice_shape) {
    rz_trace_text("", cell);
  } else if (rz_trace_is(cell, "array")) {
    rz_trace_array_name(cell);
  } else {
    rz_trace_name("", cell->shape->name);
  }
  int64_t tag = 0;
  if (rz_trace_is(cell, "data")) {
    tag = RZ_TAG(cell);
  } else if (rz_trace_is(cell, "channel")) {
    tag = RZ_CHANNEL(cell)->number;
  }
  RZ_TRACE_PRINT(",\"tag\":%" PRId64 ",\"count\":%" PRIu32 ",\"fields\":[", tag, cell->count);
  rz_trace_fields(cell);
  RZ_TRACE_PRINT("]}");
}

static void rz_trace_heap(void) {
  RZ_TRACE_PRINT(",\"cells\":[");
  for (rz_ref cell = rz_inspect_cells.newer; cell != &rz_inspect_cells; cell = cell->newer) {
    fputs(cell->older == &rz_inspect_cells ? "" : ",", rz_trace_file);
    rz_trace_cell(cell);
  }
  RZ_TRACE_PRINT("],\"signals\":[");
  for (rz_signal *signal = rz_signals.end.next; signal != &rz_signals.end; signal = signal->next) {
    RZ_TRACE_PRINT("%s{\"number\":%" PRId64 ",\"cell\":%" PRId64 ",\"updated\":%s}",
                   signal->previous == &rz_signals.end ? "" : ",", signal->number,
                   signal->cell.number, rz_signal_updated(&signal->cell) ? "true" : "false");
  }
  RZ_TRACE_PRINT("]");
}

static void rz_trace_free_list(void) {
  RZ_TRACE_PRINT(",\"freeList\":[");
  for (rz_ref cell = rz_lazy.dead; cell != NULL; cell = cell->dead_below) {
    RZ_TRACE_PRINT("%s%" PRId64, cell == rz_lazy.dead ? "" : ",", cell->number);
  }
  RZ_TRACE_PRINT("]");
}

static void rz_trace_event(const rz_event *event) {
  if (event == NULL) {
    RZ_TRACE_PRINT("null");
    return;
  }
  RZ_TRACE_PRINT("{\"channel\":%" PRId64 ",\"value\":", event->channel);
  if (event->text != NULL) {
    rz_trace_string("", event->text, event->size);
  } else {
    rz_trace_field('i', RZ_INTEGER(event->time));
  }
  RZ_TRACE_PRINT("}");
}

static void rz_trace_effects(void) {
  RZ_TRACE_PRINT(",\"output\":");
  rz_trace_string("", rz_trace_written.bytes, rz_trace_written.size);
  RZ_TRACE_PRINT(",\"sent\":[");
  for (size_t offset = 0; offset < rz_trace_lines.size;) {
    rz_trace_line line;
    memcpy(&line, rz_trace_lines.bytes + offset, sizeof line);
    RZ_TRACE_PRINT("%s{\"port\":%" PRId64 ",\"text\":", offset == 0 ? "" : ",", line.port);
    rz_trace_string("", rz_trace_lines.bytes + offset + sizeof line, line.size);
    RZ_TRACE_PRINT("}");
    offset += sizeof line + line.size;
  }
  RZ_TRACE_PRINT("]");
  rz_buffer_free(&rz_trace_written);
  rz_buffer_free(&rz_trace_lines);
}

/* Each record is flushed, so a run that is interrupted leaves whole lines. */
static void rz_trace_end_record(void) {
  RZ_TRACE_PRINT(",\"counters\":");
  rz_counters_write(rz_trace_file);
  RZ_TRACE_PRINT("}\n");
  fflush(rz_trace_file);
}

void rz_trace_snapshot(const char *at, const rz_event *event) {
  if (rz_trace_file == NULL) {
    return;
  }
  RZ_TRACE_PRINT("{\"at\":\"%s\",\"step\":%" PRId64 ",\"event\":", at, rz_counters.steps);
  rz_trace_event(event);
  rz_trace_effects();
  rz_trace_heap();
  if (RZ_LAZY) {
    rz_trace_free_list();
  }
  rz_trace_end_record();
}

void rz_trace_exit(int status, const rz_error *error) {
  if (rz_trace_file == NULL) {
    return;
  }
  RZ_TRACE_PRINT("{\"at\":\"exit\",\"status\":%d,\"error\":", status);
  if (error == NULL) {
    RZ_TRACE_PRINT("null");
  } else {
    RZ_TRACE_PRINT("{\"place\":{\"file\":");
    rz_trace_name("", error->place.file);
    RZ_TRACE_PRINT(",\"line\":%d,\"column\":%d},\"message\":", error->place.line,
                   error->place.column);
    rz_trace_string("", error->message, error->size);
    RZ_TRACE_PRINT("}");
  }
  rz_trace_effects();
  rz_trace_end_record();
}

#endif
