/* The host of the thermostat. Interrupts only count time and queue keys, and this loop hands both
 * to the library. */
#include "board.h"
#include "startup.h"
#include "thermostat.h"

enum {
  HEAP_SIZE = 1536,
  /* For this file's frames above the library's, and an interrupt's below them. */
  OWN_STACK = 160,
  WARM_UP_STEPS = 1000,
  SOAK_STEPS = 1000000,
};

static uint64_t heap[HEAP_SIZE / sizeof(uint64_t)];
static bool is_within_line;

/* Every line but a recording's is a comment, so all that the UART sends is one event script. */
static void write_comment(void *context, const char *bytes, size_t size) {
  (void)context;
  for (size_t index = 0; index < size; index++) {
    if (!is_within_line) {
      board_put('#');
      board_put(' ');
    }
    board_put(bytes[index]);
    is_within_line = bytes[index] != '\n';
  }
}

static void write_recording(void *context, const char *bytes, size_t size) {
  (void)context;
  for (size_t index = 0; index < size; index++) {
    board_put(bytes[index]);
  }
}

static void say(const char *text) {
  for (; *text != '\0'; text++) {
    write_comment(NULL, text, 1);
  }
}

static void say_number(size_t number, const char *after) {
  if (number >= 10) {
    say_number(number / 10, "");
  }
  write_comment(NULL, &"0123456789"[number % 10], 1);
  say(after);
}

/* A thermostat that has failed must not go on heating. */
static void check(thermostat_status status) {
  if (status == THERMOSTAT_OK) {
    return;
  }
  set_heater(false);
  const thermostat_error *error = thermostat_last_error();
  if (error != NULL) {
    say(error->file);
    say(":");
    say_number((size_t)error->line, ": ");
    say(error->message);
    say("\n");
  }
  board_reset();
}

static void restart(thermostat_writer *write, thermostat_writer *record) {
  check(thermostat_start(&(thermostat_config){
      .memory = heap,
      .memory_size = sizeof heap,
      .stack_size = stack_size() - OWN_STACK,
      .write = write,
      .record = record,
  }));
}

static void report_memory(void) {
  say("heap ");
  say_number(thermostat_memory_used(), " now, ");
  say_number(thermostat_memory_peak(), " at most, of ");
  say_number(sizeof heap, "; stack ");
  say_number(stack_peak(), " at most, of ");
  say_number(stack_size(), "\n");
}

/* Runs as fast as it can, with no output, and turns the dial up and down on the way. */
static void soak(void) {
  restart(NULL, NULL);
  for (size_t step = 1; step <= SOAK_STEPS; step++) {
    if (step % 256 == 0) {
      check(thermostat_send_dial(step % 512 == 0 ? -4 : 4));
    } else {
      check(thermostat_advance(thermostat_next_deadline()));
    }
    if (step == WARM_UP_STEPS || step == SOAK_STEPS) {
      say("after ");
      say_number(step, " steps: ");
      report_memory();
    }
  }
  board_take_time();
  restart(write_comment, NULL);
}

static void obey(int key) {
  if (key == '+' || key == '-') {
    check(thermostat_send_dial(key == '+' ? 1 : -1));
  } else if (key == 'r') {
    restart(write_comment, write_recording);
  } else if (key == 'm') {
    report_memory();
  } else if (key == 's') {
    soak();
  }
}

int main(void) {
  board_start();
  say("keys: + and - turn the dial, m shows memory, r records, s takes a million steps, q quits\n");
  restart(write_comment, NULL);

  /* Time is handed over only when it matters, which keeps a recording short. */
  uint32_t unspent = 0;
  for (int key = -1; key != 'q';) {
    board_wait();
    unspent += board_take_time();
    key = board_take_key();
    if (key >= 0 || unspent >= thermostat_next_deadline()) {
      check(thermostat_advance(unspent));
      unspent = 0;
      obey(key);
    }
  }
  set_heater(false);
  return thermostat_stop();
}
