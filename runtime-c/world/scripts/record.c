#include "record.h"

#include "../../values/number.h"
#include "../keys.h"

bool rzw_is_recording;

static struct {
  const char *path;
  int descriptor;
  int error;
  uint64_t time; /* what the `advance` lines so far add up to */
  bool has_unrecorded_tick;
  int64_t through; /* the timer that fired last, if another was due with it */
  uint64_t through_time;
  size_t size;
  char bytes[RZ_LIBRARY ? 32 : 16 * 1024];
} rzw_recording;

static void rzw_record_drain(void) {
  size_t size = rzw_recording.size;
  rzw_recording.size = 0;
  if (rzw_recording.error == 0) {
    rzw_recording.error = rzw_write_all(rzw_recording.descriptor, rzw_recording.bytes, size);
  }
}

static void rzw_record_byte(char byte) {
  if (rzw_recording.size == sizeof rzw_recording.bytes) {
    rzw_record_drain();
  }
  rzw_recording.bytes[rzw_recording.size++] = byte;
}

static void rzw_record_string(const char *string) {
  while (*string != '\0') {
    rzw_record_byte(*string++);
  }
}

/* `printf` is not safe in a signal handler. */
static void rzw_record_number(uint64_t number) {
  if (number >= 10) {
    rzw_record_number(number / 10);
  }
  rzw_record_byte((char)('0' + number % 10));
}

static void rzw_record_escape(unsigned char byte) {
  static const char escaped[] = "\\\n\r\t";
  static const char digits[] = "0123456789abcdef";
  const char *found = memchr(escaped, byte, sizeof escaped - 1);
  rzw_record_byte('\\');
  if (found != NULL) {
    rzw_record_byte("\\nrt"[found - escaped]);
    return;
  }
  rzw_record_byte('x');
  rzw_record_byte(digits[byte >> 4]);
  rzw_record_byte(digits[byte & 15]);
}

/* Escapes what an editor could lose or change: controls, invalid bytes, a space at either end. */
static void rzw_record_escaped(const char *bytes, size_t size) {
  for (size_t index = 0; index < size;) {
    unsigned char byte = (unsigned char)bytes[index];
    size_t point_size = rz_utf8_point_size(bytes + index, size - index);
    bool is_outer_space = byte == ' ' && (index == 0 || index == size - 1);
    if (point_size == 1 && (byte < ' ' || byte > '~' || byte == '\\' || is_outer_space)) {
      rzw_record_escape(byte);
      index++;
    } else {
      while (point_size-- > 0) {
        rzw_record_byte(bytes[index++]);
      }
    }
  }
}

static void rzw_record_time(void) {
  if (rzw_now == rzw_recording.time && !rzw_recording.has_unrecorded_tick) {
    return;
  }
  rzw_record_string("advance ");
  rzw_record_number(rzw_now - rzw_recording.time);
  if (rzw_recording.through != 0 && rzw_recording.through_time == rzw_now) {
    rzw_record_string(" through ");
    rzw_record_number((uint64_t)rzw_recording.through);
  }
  rzw_record_byte('\n');
  rzw_recording.time = rzw_now;
  rzw_recording.has_unrecorded_tick = false;
}

void rzw_record_fail(int error) {
  rzw_is_recording = false;
  rzw_file_fail(rzw_recording.path, error);
}

void rzw_record_start(const char *path, uint64_t seed) {
  memset(&rzw_recording, 0, sizeof rzw_recording);
  rzw_recording.path = path;
  int error = rzw_file_create(path, &rzw_recording.descriptor);
  if (error != 0) {
    rzw_record_fail(error);
  }
  rzw_is_recording = true;
  rzw_record_string("# Rizzo events, format ");
  rzw_record_string(rz_outside.needs_format_2 ? "2\nformat 2\nseed " : "1\nseed ");
  rzw_record_number(seed);
  rzw_record_byte('\n');
  rzw_record_flush();
}

void rzw_record_timer(int64_t channel, bool another_is_due) {
  rzw_recording.has_unrecorded_tick = true;
  rzw_recording.through = another_is_due ? channel : 0;
  rzw_recording.through_time = rzw_now;
}

static void rzw_record_value(rz_type type, const rz_value *value) {
  if (type == RZ_TYPE_UNIT || (type == RZ_TYPE_STRING && value->size == 0)) {
    return;
  }
  char digits[RZ_NUMBER_TEXT_SIZE];
  rzw_record_byte(' ');
  if (type == RZ_TYPE_STRING) {
    rzw_record_escaped(value->text, value->size);
  } else if (type == RZ_TYPE_BOOL) {
    rzw_record_string(value->integer != 0 ? "true" : "false");
#if RZ_HAS_FLOAT_ROWS
  } else if (type == RZ_TYPE_FLOAT) {
    rzw_record_escaped(digits, rz_number_format_float(value->real, digits));
#endif
  } else {
    rzw_record_escaped(digits, rz_number_format_int(value->integer, digits));
  }
}

void rzw_record_message(const rzw_message *message) {
  if (!rzw_is_recording) {
    return;
  }
  const rz_channel_row *row = message->address.row;
  rzw_record_time();
  if (row->word == NULL) {
    rzw_record_string("send ");
  }
  rzw_record_string(row->word == NULL ? row->name : row->word);
  if (row->bad_argument != NULL) {
    rzw_record_byte(' ');
    rzw_record_number((uint64_t)message->address.argument);
  }
  rzw_record_value(row->type, &message->value);
  rzw_record_byte('\n');
}

void rzw_record_result(const rzw_buffer *call, rz_type type, const rz_value *result) {
  rzw_record_time();
  rzw_record_string("call ");
  for (size_t index = 0; index < call->size; index++) {
    rzw_record_byte(call->bytes[index]);
  }
  rzw_record_value(type, result);
  rzw_record_byte('\n');
}

void rzw_record_flush(void) {
  if (!rzw_is_recording) {
    return;
  }
  rzw_record_time();
  rzw_record_drain();
  if (rzw_recording.error != 0) {
    rzw_record_fail(rzw_recording.error);
  }
}

int rzw_record_finish(void) {
  if (!rzw_is_recording) {
    return 0;
  }
  rzw_is_recording = false;
  rzw_record_time();
  rzw_record_drain();
  rzw_file_close(rzw_recording.descriptor);
  return rzw_recording.error;
}
