/* The driver of the rows that a program declares with `@extern`. */
#include "../../../world/scripts/record.h"
#include "../output.h"
#include "../poll.h"
#include "bell.h"
#include "foreign.h"
#include "queue.h"

#include <string.h>

/* C may print, block or crash, so what came before it is written first. */
void rzf_enter(void) {
  rzw_record_flush();
  rzw_output_flush();
}

/* Of these rows, only that of handles has an argument. */
static void rzf_driver_close(rz_address address) {
  if (address.argument != 0) {
    rzf_enter();
    rzf_close(address.argument);
  }
}

static void rzf_driver_woken(void *subject) {
  (void)subject;
  rzf_bell_silence();
}

static int rzf_driver_poll(void) {
  if (rzf_channel_names[0] != NULL) {
    rzw_poll_add(rzf_queue_watch(), RZW_READABLE, rzf_driver_woken, NULL);
  }
  return -1;
}

static bool rzf_driver_next(rzw_message *message) {
  rzf_event event;
  if (!rzf_queue_take(&event)) {
    return false;
  }
  const rz_channel_row *row = rz_channel_rows;
  while (strcmp(row->name, rzf_channel_names[event.channel]) != 0) {
    row++;
  }
  message->address = (rz_address){.row = row};
  message->value =
      row->type == RZ_TYPE_FLOAT ? rzw_float_value(event.real) : rzw_int_value(event.integer);
  return true;
}

const rzw_driver rzw_foreign_driver = {
    .close = rzf_driver_close,
    .stop = rzf_stop,
    .poll = rzf_driver_poll,
    .is_ready = rzf_queue_is_ready,
    .next = rzf_driver_next,
};
