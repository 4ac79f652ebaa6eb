/* A program that was started. */
#include "../base.h"
#include "files.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { RZW_CHILD_PATIENCE_MS = 1000, RZW_LONGEST_CHILD_WAIT_MS = 64 };

/* Its output, or its error output. */
typedef struct {
  int descriptor; /* -1 after its end */
  rzw_pieces pieces;
} rzw_outlet;

typedef struct {
  rzw_feed feed;
  rzw_process process;
  rzw_outlet outlets[RZW_OUTLETS];
  uint64_t killed_at; /* when it is ended by force; 0 until it is told to stop */
  int wait_ms;        /* grows while nothing is heard of it */
  uint64_t looks_again_at;
} rzw_child;

static void rzw_outlet_close(rzw_outlet *outlet) {
  if (outlet->descriptor >= 0) {
    close(outlet->descriptor);
  }
  outlet->descriptor = -1;
}

static void rzw_outlet_read(rzw_outlet *outlet) {
  if (outlet->descriptor < 0) {
    return;
  }
  char *chunk = rzw_buffer_reserve(&rzw_answer, RZW_FILE_CHUNK_BYTES);
  ptrdiff_t size = rzw_outlet_receive(outlet->descriptor, chunk, RZW_FILE_CHUNK_BYTES);
  if (size > 0) {
    rzw_pieces_push(&outlet->pieces, chunk, (size_t)size);
  } else if (size == 0 || !rzw_should_retry()) {
    rzw_pieces_end(&outlet->pieces);
    rzw_outlet_close(outlet);
  }
}

/* Returns whether the child is gone. */
static bool rzw_child_reap(rzw_child *child) {
  if (child->process.id == 0 || rzw_process_reap(&child->process)) {
    return true;
  }
  if (child->killed_at != 0 && rzw_monotonic_ms() >= child->killed_at) {
    rzw_process_end(&child->process, true);
  }
  return false;
}

static bool rzw_child_is_silent(const rzw_child *child) {
  return child->outlets[0].descriptor < 0 && child->outlets[1].descriptor < 0;
}

static bool rzw_child_take(rzw_child *child) {
  return rzw_pieces_take(&child->outlets[0].pieces, "O") ||
         rzw_pieces_take(&child->outlets[1].pieces, "D");
}

/* It reads on only when the program has taken all, so a fast child has to wait. */
static bool rzw_child_next(rzw_feed *feed) {
  rzw_child *child = (rzw_child *)feed;
  if (rzw_child_take(child)) {
    return true;
  }
  rzw_outlet_read(&child->outlets[0]);
  rzw_outlet_read(&child->outlets[1]);
  if (rzw_child_take(child)) {
    child->wait_ms = 0;
    return true;
  }
  if (!rzw_child_is_silent(child) || !rzw_child_reap(child)) {
    return false;
  }
  rzw_answer_begin(child->process.was_killed ? "K" : "X");
  rzw_answer_add_number(child->process.status);
  return true;
}

static void rzw_child_wake(void *feed) {
  ((rzw_feed *)feed)->is_ready = true;
}

static int rzw_child_poll(rzw_feed *feed) {
  rzw_child *child = (rzw_child *)feed;
  bool is_watched = false;
  for (int index = 0; index < RZW_OUTLETS; index++) {
    int descriptor = child->outlets[index].descriptor;
    is_watched |= descriptor >= 0 && rzw_outlet_watch(descriptor, rzw_child_wake, feed);
  }
  if (is_watched) {
    return -1;
  }
  /* No portable descriptor tells of an exit. It mostly follows the end of the output at once. */
  uint64_t time = rzw_monotonic_ms();
  if (time < child->looks_again_at) {
    return (int)(child->looks_again_at - time);
  }
  if (child->wait_ms < RZW_LONGEST_CHILD_WAIT_MS) {
    child->wait_ms++;
  }
  child->looks_again_at = time + (uint64_t)child->wait_ms;
  feed->is_ready = true;
  return 0;
}

static bool rzw_child_close(rzw_feed *feed) {
  rzw_child *child = (rzw_child *)feed;
  if (!rzw_child_reap(child) && child->killed_at == 0) {
    rzw_process_end(&child->process, false);
    child->killed_at = rzw_monotonic_ms() + RZW_CHILD_PATIENCE_MS;
  }
  for (int index = 0; index < RZW_OUTLETS; index++) {
    rzw_outlet_close(&child->outlets[index]);
    rzw_pieces_free(&child->outlets[index].pieces);
  }
  return child->process.id == 0;
}

static const rzw_feed_kind rzw_child_kind = {rzw_child_next, rzw_child_poll, rzw_child_close};

/* The words point into the command. The last is NULL. */
static char **rzw_words_of(const rz_value *command) {
  char **words = NULL;
  size_t capacity = 0;
  for (size_t count = 0, start = 0;; count++) {
    words = rzw_make_room(words, count, &capacity, sizeof *words);
    if (start >= command->size) {
      words[count] = NULL;
      return words;
    }
    words[count] = (char *)command->text + start;
    start += strlen(words[count]) + 1;
  }
}

rz_value rzw_call_process_start(const rz_value *args) {
  rzw_process process;
  char **words = rzw_words_of(&args[0]);
  int error = rzw_process_start(words, &process) ? 0 : errno;
  free(words);
  if (error == 0) {
    rzw_child *child = rzw_feed_add(&rzw_child_kind, sizeof *child);
    child->process = process;
    for (int index = 0; index < RZW_OUTLETS; index++) {
      child->outlets[index] =
          (rzw_outlet){process.outlets[index], {.by_lines = args[1].integer != 0}};
    }
  }
  return rzw_answer_unless(error);
}

rz_value rzw_call_process_stop(const rz_value *args) {
  rzw_feed *feed = rzw_feed_find(args[0].integer);
  if (feed != NULL && feed->kind == &rzw_child_kind) {
    rzw_child_close(feed);
  }
  return rzw_int_value(0);
}
