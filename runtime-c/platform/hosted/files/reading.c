/* A file that is read, or followed, as events. */
#include "../base.h"
#include "files.h"

#include <errno.h>
#include <unistd.h>

enum { RZW_FOLLOW_INTERVAL_MS = 100, RZW_TAIL_BYTES = 256, RZW_LONGEST_MARK = 4 };

typedef struct {
  rzw_feed feed;
  char path[RZW_PATH_SIZE];
  bool is_following;
  int descriptor;
  int successor; /* the file that has taken the path, or -1; the old one is read to its end first */
  rzw_pieces pieces;
  int64_t offset;
  /* The bytes before `offset`. If they change, the file was truncated, even if it has regrown. */
  char tail[RZW_TAIL_BYTES];
  size_t tail_size;
  uint64_t looks_again_at;
} rzw_reading;

/* Leaves the bytes in the answer, which is free until an event is made. */
static bool rzw_reading_fetch(rzw_reading *reading, int64_t offset, size_t count) {
  rzw_answer.size = 0;
  rzw_buffer_reserve(&rzw_answer, 1);
  return rzw_read_at(reading->descriptor, offset, count, &rzw_answer);
}

static void rzw_reading_keep_tail(rzw_reading *reading) {
  reading->tail_size = rzw_answer.size < RZW_TAIL_BYTES ? rzw_answer.size : RZW_TAIL_BYTES;
  memcpy(reading->tail, rzw_answer.bytes + rzw_answer.size - reading->tail_size,
         reading->tail_size);
}

static bool rzw_reading_skip_to_end(rzw_reading *reading) {
  rzw_file_info info;
  if (!rzw_info_of_open(reading->descriptor, &info)) {
    return false;
  }
  int64_t end = info.size;
  if (!rzw_reading_fetch(reading, 0, end < RZW_LONGEST_MARK ? (size_t)end : RZW_LONGEST_MARK)) {
    return false;
  }
  rzw_pieces_push(&reading->pieces, rzw_answer.bytes, rzw_answer.size);
  reading->pieces.bytes.size = 0;
  int64_t size = end < RZW_TAIL_BYTES ? end : RZW_TAIL_BYTES;
  if (!rzw_reading_fetch(reading, end - size, (size_t)size)) {
    return false;
  }
  reading->offset = end;
  rzw_reading_keep_tail(reading);
  return true;
}

/* While the new file is empty, the writer may still be using the old one. */
static int rzw_open_successor(const rzw_reading *reading) {
  rzw_file_info ours;
  rzw_file_info named;
  if (!rzw_info_of_open(reading->descriptor, &ours) || !rzw_info_of_path(reading->path, &named)) {
    return -1;
  }
  bool is_same = named.number == ours.number && named.device == ours.device;
  return is_same || named.size == 0 ? -1 : rzw_open_regular(reading->path, false);
}

/* Takes in the tail and what was fetched after it. Returns false if there is nothing to do but
 * wait. */
static bool rzw_reading_advance(rzw_reading *reading) {
  size_t known = reading->tail_size;
  bool is_intact = rzw_answer.size >= known && memcmp(rzw_answer.bytes, reading->tail, known) == 0;
  if (is_intact && rzw_answer.size > known) {
    rzw_pieces_push(&reading->pieces, rzw_answer.bytes + known, rzw_answer.size - known);
    reading->offset += (int64_t)(rzw_answer.size - known);
    if (reading->is_following) {
      rzw_reading_keep_tail(reading);
    }
    return true;
  }
  if (reading->is_following && is_intact && reading->successor < 0) {
    reading->successor = rzw_open_successor(reading);
    return reading->successor >= 0;
  }
  rzw_pieces_end(&reading->pieces);
  return true;
}

static void rzw_reading_restart(rzw_reading *reading) {
  if (reading->successor >= 0) {
    close(reading->descriptor);
    reading->descriptor = reading->successor;
    reading->successor = -1;
  }
  rzw_pieces_free(&reading->pieces);
  reading->offset = 0;
  reading->tail_size = 0;
}

static bool rzw_reading_next(rzw_feed *feed) {
  rzw_reading *reading = (rzw_reading *)feed;
  while (!rzw_pieces_take(&reading->pieces, "R")) {
    if (reading->pieces.is_ended) {
      rzw_reading_restart(reading);
      rzw_answer_begin(reading->is_following ? "T" : "E");
      break;
    }
    size_t known = reading->tail_size;
    if (!rzw_reading_fetch(reading, reading->offset - (int64_t)known,
                           known + RZW_FILE_CHUNK_BYTES)) {
      rzw_answer_failure(errno);
      break;
    }
    if (!rzw_reading_advance(reading)) {
      reading->looks_again_at = rzw_monotonic_ms() + RZW_FOLLOW_INTERVAL_MS;
      return false;
    }
  }
  return true;
}

static int rzw_reading_poll(rzw_feed *feed) {
  uint64_t due = ((rzw_reading *)feed)->looks_again_at;
  uint64_t time = rzw_monotonic_ms();
  feed->is_ready = due <= time;
  return feed->is_ready ? 0 : (int)(due - time);
}

static bool rzw_reading_close(rzw_feed *feed) {
  rzw_reading *reading = (rzw_reading *)feed;
  rzw_reading_restart(reading);
  close(reading->descriptor);
  return true;
}

static const rzw_feed_kind rzw_reading_kind = {rzw_reading_next, rzw_reading_poll,
                                               rzw_reading_close};

static bool rzw_is_manner(const rz_value *manner, const char *word) {
  return manner->size == strlen(word) && memcmp(manner->text, word, manner->size) == 0;
}

rz_value rzw_call_file_open(const rz_value *args) {
  bool skips = rzw_is_manner(&args[1], "follow_new");
  rzw_reading opened = {
      .is_following = skips || rzw_is_manner(&args[1], "follow"),
      .successor = -1,
      .pieces.by_lines = !rzw_is_manner(&args[1], "bytes"),
  };
  opened.descriptor =
      rzw_path_of(&args[0], opened.path) ? rzw_open_regular(opened.path, false) : -1;
  if (opened.descriptor < 0) {
    return rzw_answer_unless(errno);
  }
  if (skips && !rzw_reading_skip_to_end(&opened)) {
    int error = errno;
    rzw_reading_close(&opened.feed);
    return rzw_answer_unless(error);
  }
  rzw_reading *reading = rzw_feed_add(&rzw_reading_kind, sizeof *reading);
  opened.feed = reading->feed;
  *reading = opened;
  return rzw_answer_unless(0);
}
