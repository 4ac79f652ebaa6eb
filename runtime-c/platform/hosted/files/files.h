/* What the handlers of `std/file` and `std/process` share. `tools/world/files/` is their twin. */
#ifndef RZ_WORLD_FILES_H
#define RZ_WORLD_FILES_H

#include "../../../world/encoding.h"
#include "../../../world/feature.h"
#include "system.h"

enum { RZW_FILE_CHUNK_BYTES = 64 * 1024 };

/* answers.c. One answer or event is built at a time, and lasts until the next is begun. */

extern rzw_buffer rzw_answer;

void rzw_answer_begin(const char *tag);
void rzw_answer_add_number(int64_t number);
void rzw_answer_failure(int error);

/* The answer so far, or if `error` is not 0, `F` and its name. */
rz_value rzw_answer_unless(int error);

/* whole.c. These return false or -1, and set `errno`. */

bool rzw_refuse(int error);

/* Returns whether both the work and the closing went well, with the first error in `errno`. */
bool rzw_close_after(int descriptor, bool has_worked);
bool rzw_require_regular(rzw_file_kind kind);
bool rzw_path_of(const rz_value *text, char path[RZW_PATH_SIZE]);
int rzw_open_regular(const char *path, bool is_appending);

/* Appends `count` bytes, or fewer at the end of the file. */
bool rzw_read_at(int descriptor, int64_t offset, size_t count, rzw_buffer *bytes);

/* pieces.c. Cuts a stream into lines, or passes it on. */

typedef struct {
  bool by_lines;
  bool is_ended;
  bool is_after_return;
  rzw_transcoder transcoder;
  rzw_buffer bytes;
  size_t start;    /* of what is not yet taken */
  size_t searched; /* how much of that is known to have no line ending */
} rzw_pieces;

void rzw_pieces_push(rzw_pieces *pieces, const char *bytes, size_t size);
void rzw_pieces_end(rzw_pieces *pieces);
void rzw_pieces_free(rzw_pieces *pieces);

/* Makes the answer the tag and the next piece, or a failure. Returns false if there is neither. */
bool rzw_pieces_take(rzw_pieces *pieces, const char *tag);

/* driver.c. A feed gives events until its last one. It is the first member of its kind's struct. */

typedef struct rzw_feed rzw_feed;

typedef struct {
  /* Puts the next event in the answer, if there is one now. */
  bool (*next)(rzw_feed *feed);
  /* Like a driver's. It sets `is_ready`, or has a descriptor's handler do so. */
  int (*poll)(rzw_feed *feed);
  /* Gives up what it holds. It is called, and polled, until it returns true. */
  bool (*close)(rzw_feed *feed);
} rzw_feed_kind;

struct rzw_feed {
  const rzw_feed_kind *kind;
  int64_t number;
  rz_address address; /* it has a row once the channel has opened */
  bool is_ready;
  bool is_closing;
};

/* Returns zeroed memory of `size` bytes, which the driver frees. The answer is the feed's number.
 */
void *rzw_feed_add(const rzw_feed_kind *kind, size_t size);
rzw_feed *rzw_feed_find(int64_t number);

#endif
