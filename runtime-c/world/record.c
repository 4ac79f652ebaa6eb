#include "record.h"

#include "../platform/posix/base.h"
#include "keys.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static struct {
  bool is_open;
  const char *path;
  int descriptor;
  int error;
  uint64_t time; /* what the `advance` lines so far add up to */
  bool has_unrecorded_tick;
  int64_t through; /* the timer that fired last, if another was due with it */
  uint64_t through_time;
  size_t size;
  char bytes[16 * 1024];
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
  rzw_recording.is_open = false;
  rzw_fail(RZW_STATUS_BAD_FILE, "cannot write %s: %s", rzw_recording.path,
           rzw_describe_error(error));
}

void rzw_record_start(const char *path, uint64_t seed) {
  rzw_recording.path = path;
  rzw_recording.descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (rzw_recording.descriptor < 0) {
    rzw_record_fail(errno);
  }
  rzw_recording.is_open = true;
  rzw_record_string("# Rizzo events, format 1\nseed ");
  rzw_record_number(seed);
  rzw_record_byte('\n');
  rzw_record_flush();
}

void rzw_record_timer(int64_t channel, bool another_is_due) {
  rzw_recording.has_unrecorded_tick = true;
  rzw_recording.through = another_is_due ? channel : 0;
  rzw_recording.through_time = rzw_now;
}

void rzw_record_text(const rzw_text *text) {
  static const char *const words[] = {
      [RZW_CONSOLE] = "console", [RZW_KEY] = "key", [RZW_PORT] = "port "};
  if (!rzw_recording.is_open) {
    return;
  }
  rzw_record_time();
  rzw_record_string(words[text->kind]);
  if (text->kind == RZW_PORT) {
    rzw_record_number((uint64_t)text->port);
  }
  if (text->size > 0) {
    rzw_record_byte(' ');
  }
  rzw_record_escaped(text->bytes, text->size);
  rzw_record_byte('\n');
}

void rzw_record_flush(void) {
  if (!rzw_recording.is_open) {
    return;
  }
  rzw_record_time();
  rzw_record_drain();
  if (rzw_recording.error != 0) {
    rzw_record_fail(rzw_recording.error);
  }
}

int rzw_record_finish(void) {
  if (!rzw_recording.is_open) {
    return 0;
  }
  rzw_recording.is_open = false;
  rzw_record_time();
  rzw_record_drain();
  close(rzw_recording.descriptor);
  return rzw_recording.error;
}
