#include "trace.h"

#if RZ_TRACE

#include "../heap/buffer.h"
#include "../reactive/channel.h"
#include "../reactive/signals.h"
#include "../values/array.h"
#include "../values/closure.h"
#include "../values/format.h"
#include "../values/number.h"
#include "../values/text.h"

typedef struct {
  int64_t port;
  size_t size;
} rz_trace_line;

#define RZ_TRACE_PRINT(...) rz_print(rz.trace.file, __VA_ARGS__)

void rz_trace_start(rz_file *file) {
  rz.trace.file = file;
  if (file == NULL) {
    return;
  }
  RZ_TRACE_PRINT("{\"format\":\"rizzo-trace\",\"version\":1}\n");
}

void rz_trace_output(const char *bytes, size_t size) {
  if (rz.trace.file != NULL) {
    rz_buffer_add(&rz.trace.written, bytes, size);
  }
}

void rz_trace_sent(int64_t port, const char *bytes, size_t size) {
  if (rz.trace.file != NULL) {
    rz_buffer_add(&rz.trace.lines, &(rz_trace_line){port, size}, sizeof(rz_trace_line));
    rz_buffer_add(&rz.trace.lines, bytes, size);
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
      rz_platform_write(rz.trace.file, bytes + offset, sequence);
    }
    offset += sequence == 0 ? 1 : sequence;
  }
  RZ_TRACE_PRINT("\"");
}

static void rz_trace_name(const char *prefix, const char *name) {
  rz_trace_string(prefix, name, rz_text_size(name));
}

static void rz_trace_text(const char *prefix, rz_ref string) {
  rz_trace_string(prefix, RZ_STRING(string)->bytes, (size_t)rz_string_size(string));
}

static void rz_trace_field(char repr, rz_word word) {
  if (repr == 'i') {
    RZ_TRACE_PRINT("\"%jd\"", word.integer);
  } else if (repr == 'f') {
    char text[RZ_NUMBER_TEXT_SIZE];
    rz_trace_string("", text, rz_number_format_float(word.real, text));
  } else if (!RZ_IS_CELL(word.ref)) {
    RZ_TRACE_PRINT("\"tag %d\"", (int)RZ_IMMEDIATE_TAG(word.ref));
  } else if (!RZ_IS_IMMORTAL(word.ref)) {
    RZ_TRACE_PRINT("\"#%jd\"", word.ref->number);
  } else if (word.ref->shape == &rz_string_shape) {
    rz_trace_text("text ", word.ref);
  } else {
    rz_trace_name("static ", word.ref->shape->name);
  }
}

static bool rz_trace_is(rz_ref cell, const char *kind) {
  size_t size = rz_text_size(kind);
  return rz_text_size(cell->shape->kind) == size && memcmp(cell->shape->kind, kind, size) == 0;
}

static void rz_trace_array_name(rz_ref array) {
  RZ_TRACE_PRINT("\"%s [", array->shape->name);
  for (int64_t axis = 0; axis < rz_array_rank(array); axis++) {
    RZ_TRACE_PRINT("%s%jd", axis == 0 ? "" : ", ", rz_array_extent(array, axis));
  }
  RZ_TRACE_PRINT("]\"");
}

static void rz_trace_elements(rz_ref array) {
  bool is_bool = RZ_ARRAY_KIND(array) == RZ_ARRAY_BOOL;
  for (int64_t offset = 0; offset < rz_array_length(array); offset++) {
    RZ_TRACE_PRINT("%s", offset == 0 ? "" : ",");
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
  size_t count = is_closure ? RZ_WORDS(cell) - 1 : rz_text_size(reprs);
  int shift = 32;
  for (size_t index = 0; index < count; index++) {
    RZ_TRACE_PRINT("%s", index == 0 ? "" : ",");
    if (RZ_IS_PACKED(reprs[index])) {
      int width = reprs[index] - '0';
      shift -= width;
      rz_trace_field('i', RZ_INTEGER(RZ_UNPACK(cell, shift, width)));
    } else {
      rz_trace_field(reprs[index], fields[is_signal ? index : rz_cell_slot(reprs, count, index)]);
    }
  }
}

static void rz_trace_cell(rz_ref cell) {
  RZ_TRACE_PRINT("{\"id\":%jd,\"kind\":\"%s\",\"name\":", cell->number, cell->shape->kind);
  if (cell->shape == &rz_string_shape || cell->shape == &rz_slice_shape) {
    rz_trace_text("", cell);
  } else if (rz_trace_is(cell, "array")) {
    rz_trace_array_name(cell);
  } else {
    rz_trace_name("", cell->shape->name);
  }
  int64_t tag = 0;
  if (rz_trace_is(cell, "data")) {
    tag = RZ_INFO_TAG(cell->shape->info);
  } else if (rz_trace_is(cell, "channel")) {
    tag = RZ_CHANNEL(cell)->number;
  }
  RZ_TRACE_PRINT(",\"tag\":%jd,\"count\":%d,\"fields\":[", tag, (int)cell->count);
  rz_trace_fields(cell);
  RZ_TRACE_PRINT("]}");
}

static void rz_trace_heap(void) {
  RZ_TRACE_PRINT(",\"cells\":[");
  for (rz_ref cell = rz.cells.newer; cell != &rz.cells; cell = cell->newer) {
    RZ_TRACE_PRINT("%s", cell->older == &rz.cells ? "" : ",");
    rz_trace_cell(cell);
  }
  RZ_TRACE_PRINT("],\"signals\":[");
  for (rz_signal *signal = rz.signals.end.next; signal != &rz.signals.end; signal = signal->next) {
    RZ_TRACE_PRINT("%s{\"number\":%jd,\"cell\":%jd,\"updated\":%s}",
                   signal->previous == &rz.signals.end ? "" : ",", signal->number,
                   signal->cell.number, rz_signal_updated(&signal->cell) ? "true" : "false");
  }
  RZ_TRACE_PRINT("]");
}

static void rz_trace_free_list(void) {
  RZ_TRACE_PRINT(",\"freeList\":[");
  for (rz_ref cell = rz.lazy.dead; cell != NULL; cell = cell->dead_below) {
    RZ_TRACE_PRINT("%s%jd", cell == rz.lazy.dead ? "" : ",", cell->number);
  }
  RZ_TRACE_PRINT("]");
}

static void rz_trace_event(const rz_value *value) {
  if (value == NULL) {
    RZ_TRACE_PRINT("null");
    return;
  }
  RZ_TRACE_PRINT("{\"channel\":%jd,\"value\":", rz.event.channel);
  if (value->type == RZ_VALUE_TEXT) {
    rz_trace_string("", value->text, value->size);
  } else if (value->type == RZ_VALUE_FLOAT) {
    rz_trace_field('f', RZ_REAL(value->real));
  } else {
    rz_trace_field('i', RZ_INTEGER(value->integer));
  }
  RZ_TRACE_PRINT("}");
}

static void rz_trace_effects(void) {
  RZ_TRACE_PRINT(",\"output\":");
  rz_trace_string("", rz.trace.written.bytes, rz.trace.written.size);
  RZ_TRACE_PRINT(",\"sent\":[");
  for (size_t offset = 0; offset < rz.trace.lines.size;) {
    rz_trace_line line;
    memcpy(&line, rz.trace.lines.bytes + offset, sizeof line);
    RZ_TRACE_PRINT("%s{\"port\":%jd,\"text\":", offset == 0 ? "" : ",", line.port);
    rz_trace_string("", rz.trace.lines.bytes + offset + sizeof line, line.size);
    RZ_TRACE_PRINT("}");
    offset += sizeof line + line.size;
  }
  RZ_TRACE_PRINT("]");
  rz_buffer_free(&rz.trace.written);
  rz_buffer_free(&rz.trace.lines);
}

/* Each record is flushed, so a run that is interrupted leaves whole lines. */
static void rz_trace_end_record(void) {
  RZ_TRACE_PRINT(",\"counters\":");
  rz_counters_write(rz.trace.file);
  RZ_TRACE_PRINT("}\n");
  rz_platform_flush(rz.trace.file);
}

void rz_trace_snapshot(const char *at, const rz_value *value) {
  if (rz.trace.file == NULL) {
    return;
  }
  RZ_TRACE_PRINT("{\"at\":\"%s\",\"step\":%jd,\"event\":", at, rz.counters.steps);
  rz_trace_event(value);
  rz_trace_effects();
  rz_trace_heap();
  if (RZ_LAZY) {
    rz_trace_free_list();
  }
  rz_trace_end_record();
}

void rz_trace_exit(int status, const rz_error *error) {
  if (rz.trace.file == NULL) {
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
