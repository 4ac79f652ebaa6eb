/* The feeds that are open, which give one event each in turn. */
#include "../base.h"
#include "../poll.h"
#include "files.h"

#include <stdlib.h>

enum { RZW_CLOSING_WAIT_MS = 2 };

static struct rzw_feed_set {
  rzw_feed **all;
  size_t count;
  size_t capacity;
  size_t turn;
  int64_t last_number;
  rz_address finished; /* it has a row if this step's event is a feed's last */
} rzw_feeds;

void *rzw_feed_add(const rzw_feed_kind *kind, size_t size) {
  rzw_feed *feed = calloc(1, size);
  if (feed == NULL) {
    rzw_fail(RZW_STATUS_RUNTIME_ERROR, "out of memory");
  }
  *feed = (rzw_feed){.kind = kind, .number = ++rzw_feeds.last_number, .is_ready = true};
  rzw_feeds.all = rzw_make_room(rzw_feeds.all, rzw_feeds.count, &rzw_feeds.capacity, sizeof feed);
  rzw_feeds.all[rzw_feeds.count++] = feed;
  rzw_answer_begin("R");
  rzw_answer_add_number(feed->number);
  return feed;
}

rzw_feed *rzw_feed_find(int64_t number) {
  for (size_t index = 0; index < rzw_feeds.count; index++) {
    if (rzw_feeds.all[index]->number == number) {
      return rzw_feeds.all[index];
    }
  }
  return NULL;
}

/* Frees the feeds that are closing and have nothing left to wait for. */
static void rzw_feeds_sweep(void) {
  size_t kept = 0;
  for (size_t index = 0; index < rzw_feeds.count; index++) {
    rzw_feed *feed = rzw_feeds.all[index];
    if (feed->is_closing && feed->kind->close(feed)) {
      free(feed);
    } else {
      rzw_feeds.all[kept++] = feed;
    }
  }
  rzw_feeds.count = kept;
}

static const char *rzw_feeds_open(rz_address address) {
  rzw_feed *feed = rzw_feed_find(address.argument);
  if (feed != NULL) {
    feed->address = address;
  }
  return NULL;
}

static void rzw_feeds_close(rz_address address) {
  rzw_feed *feed = rzw_feed_find(address.argument);
  if (feed != NULL) {
    feed->is_closing = true;
    rzw_feeds_sweep();
  }
}

static void rzw_feeds_end_step(void) {
  if (rzw_feeds.finished.row != NULL) {
    rzw_channels_finish(rzw_feeds.finished);
    rzw_feeds.finished.row = NULL;
  }
}

static int rzw_feeds_poll(void) {
  int soonest = -1;
  rzw_feeds_sweep();
  for (size_t index = 0; index < rzw_feeds.count; index++) {
    rzw_feed *feed = rzw_feeds.all[index];
    int wait = feed->kind->poll(feed);
    if (soonest < 0 || (wait >= 0 && wait < soonest)) {
      soonest = wait;
    }
  }
  return soonest;
}

/* Moves the turn to the next feed that may have an event. */
static bool rzw_feeds_are_ready(void) {
  for (size_t tried = 0; tried < rzw_feeds.count; tried++, rzw_feeds.turn++) {
    rzw_feeds.turn %= rzw_feeds.count;
    const rzw_feed *feed = rzw_feeds.all[rzw_feeds.turn];
    if (feed->is_ready && !feed->is_closing && feed->address.row != NULL) {
      return true;
    }
  }
  return false;
}

static bool rzw_feeds_next(rzw_message *message) {
  if (!rzw_feeds_are_ready()) {
    return false;
  }
  rzw_feed *feed = rzw_feeds.all[rzw_feeds.turn++];
  feed->is_ready = feed->kind->next(feed);
  if (!feed->is_ready) {
    return false;
  }
  *message = (rzw_message){feed->address, rzw_answer_unless(0)};
  bool is_last = strchr("EFKX", rzw_answer.bytes[0]) != NULL;
  if (is_last) {
    rzw_feeds.finished = feed->address;
    rzw_feeds_close(feed->address);
  }
  return true;
}

static void rzw_feeds_stop(void) {
  for (size_t index = 0; index < rzw_feeds.count; index++) {
    rzw_feeds.all[index]->is_closing = true;
  }
  for (rzw_feeds_sweep(); rzw_feeds.count > 0; rzw_feeds_sweep()) {
    rzw_sleep(RZW_CLOSING_WAIT_MS);
  }
  free(rzw_feeds.all);
  rzw_feeds = (struct rzw_feed_set){0};
  rzw_buffer_free(&rzw_answer);
}

const rzw_driver rzw_files_driver = {
    .open = rzw_feeds_open,
    .close = rzw_feeds_close,
    .end_step = rzw_feeds_end_step,
    .stop = rzw_feeds_stop,
    .poll = rzw_feeds_poll,
    .is_ready = rzw_feeds_are_ready,
    .next = rzw_feeds_next,
};
