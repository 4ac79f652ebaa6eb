#include "output.h"

#include "../../world/world.h"
#include "base.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char rzw_hide_cursor[] = "\x1b[?25l";
static const char rzw_show_cursor[] = "\x1b[?25h";
enum { RZW_CURSOR_CODE_SIZE = sizeof rzw_hide_cursor - 1 };

static struct {
  size_t size;
  bool is_terminal;
  bool cursor_is_hidden;
  char bytes[64 * 1024];
} rzw_output;

void rzw_output_start(void) {
  rzw_output.is_terminal = rzw_is_terminal(RZW_STDOUT);
}

/* The buffer is emptied first, so that a signal handler never writes the same bytes again. */
static int rzw_output_drain(void) {
  size_t size = rzw_output.size;
  rzw_output.size = 0;
  return rzw_write_all(RZW_STDOUT, rzw_output.bytes, size);
}

void rzw_output_fail(int error) {
  if (error != EPIPE && error != ECONNRESET) {
    rzw_fail(RZW_STATUS_BAD_FILE, "cannot write the output: %s", rzw_describe_error(error));
  }
  rz_world_stop();
  exit(RZW_STATUS_CLOSED_OUTPUT);
}

void rzw_output_flush(void) {
  int error = rzw_output_drain();
  if (error != 0) {
    rzw_output_fail(error);
  }
}

static void rzw_follow_cursor(const char *bytes, size_t size) {
  for (size_t index = 0; index + RZW_CURSOR_CODE_SIZE <= size; index++) {
    if (memcmp(bytes + index, rzw_hide_cursor, RZW_CURSOR_CODE_SIZE) == 0) {
      rzw_output.cursor_is_hidden = true;
    } else if (memcmp(bytes + index, rzw_show_cursor, RZW_CURSOR_CODE_SIZE) == 0) {
      rzw_output.cursor_is_hidden = false;
    }
  }
}

static void rzw_output_append(const char *bytes, size_t size) {
  memcpy(rzw_output.bytes + rzw_output.size, bytes, size);
  rzw_output.size += size;
}

void rz_world_write(const char *bytes, size_t size) {
  if (rzw_output.is_terminal) {
    rzw_follow_cursor(bytes, size);
  }
  while (size > sizeof rzw_output.bytes - rzw_output.size) {
    size_t room = sizeof rzw_output.bytes - rzw_output.size;
    rzw_output_append(bytes, room);
    rzw_output_flush();
    bytes += room;
    size -= room;
  }
  if (size == 0) {
    return;
  }
  rzw_output_append(bytes, size);
  if (rzw_output.is_terminal && bytes[size - 1] == '\n') {
    rzw_output_flush();
  }
}

void rz_world_write_error(const char *bytes, size_t size) {
  rzw_output_flush();
  rzw_write_all(RZW_STDERR, bytes, size);
}

void rzw_output_echo(const char *bytes, size_t size) {
  if (rzw_output.is_terminal) {
    rz_world_write(bytes, size);
  } else {
    rzw_write_to_keyboard(bytes, size);
  }
}

void rzw_output_lend_cursor(bool is_lent) {
  if (rzw_output.cursor_is_hidden) {
    rzw_write_all(RZW_STDOUT, is_lent ? rzw_show_cursor : rzw_hide_cursor, RZW_CURSOR_CODE_SIZE);
  }
}

int rzw_output_finish(void) {
  int error = rzw_output_drain();
  rzw_output_lend_cursor(true);
  rzw_output.cursor_is_hidden = false;
  return error;
}
