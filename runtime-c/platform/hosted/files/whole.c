/* The calls on files that end within a step. */
#include "files.h"

#include <errno.h>
#include <unistd.h>

enum { RZW_MAX_READ_BYTES = 64 * 1024 * 1024 };

#define RZW_MAX_OFFSET (INT64_C(1) << 62)

bool rzw_refuse(int error) {
  errno = error;
  return false;
}

static rz_value rzw_answer_if(bool has_worked) {
  return rzw_answer_unless(has_worked ? 0 : errno);
}

static rz_value rzw_outcome(bool has_worked) {
  int error = has_worked ? 0 : errno;
  rzw_answer_begin("R");
  return rzw_answer_unless(error);
}

bool rzw_close_after(int descriptor, bool has_worked) {
  int error = errno;
  bool has_closed = close(descriptor) == 0;
  return has_worked ? has_closed : rzw_refuse(error);
}

bool rzw_path_of(const rz_value *text, char path[RZW_PATH_SIZE]) {
  if (memchr(text->text, 0, text->size) != NULL) {
    return rzw_refuse(EINVAL);
  }
  if (text->size >= RZW_PATH_SIZE) {
    return rzw_refuse(ENAMETOOLONG);
  }
  memcpy(path, text->text, text->size);
  path[text->size] = 0;
  return true;
}

bool rzw_require_regular(rzw_file_kind kind) {
  return kind == RZW_REGULAR || rzw_refuse(kind == RZW_FOLDER ? EISDIR : ENXIO);
}

/* A pipe or a device could hold up the step for ever, so it is refused. */
int rzw_open_regular(const char *path, bool is_appending) {
  rzw_file_info info;
  int descriptor = rzw_open_any(path, is_appending);
  if (descriptor >= 0 &&
      (!rzw_info_of_open(descriptor, &info) || !rzw_require_regular(info.kind))) {
    rzw_close_after(descriptor, false);
    return -1;
  }
  return descriptor;
}

bool rzw_read_at(int descriptor, int64_t offset, size_t count, rzw_buffer *bytes) {
  while (count > 0) {
    size_t wanted = count < RZW_FILE_CHUNK_BYTES ? count : RZW_FILE_CHUNK_BYTES;
    ptrdiff_t size =
        rzw_read_some_at(descriptor, rzw_buffer_reserve(bytes, wanted), wanted, offset);
    if (size > 0) {
      bytes->size += (size_t)size;
      count -= (size_t)size;
      offset += size;
    } else if (size == 0 || errno != EINTR) {
      return size == 0;
    }
  }
  return true;
}

static bool rzw_read_within_limit(int descriptor, int64_t offset, int64_t count) {
  rzw_file_info info;
  if (!rzw_info_of_open(descriptor, &info)) {
    return false;
  }
  if (count > RZW_MAX_READ_BYTES && info.size - offset > RZW_MAX_READ_BYTES) {
    return rzw_refuse(EFBIG);
  }
  /* The size is only a hint: the file may grow, and those of `/proc` claim to be empty. */
  size_t wanted = count > RZW_MAX_READ_BYTES ? RZW_MAX_READ_BYTES + 1 : (size_t)count;
  return rzw_read_at(descriptor, offset, wanted, &rzw_answer) &&
         (rzw_answer.size - 1 <= RZW_MAX_READ_BYTES || rzw_refuse(EFBIG));
}

static bool rzw_read_part(const rz_value *name, int64_t offset, int64_t count) {
  char path[RZW_PATH_SIZE];
  rzw_answer_begin("R");
  int descriptor = rzw_path_of(name, path) ? rzw_open_regular(path, false) : -1;
  if (descriptor < 0) {
    return false;
  }
  bool has_read = offset > RZW_MAX_OFFSET || rzw_read_within_limit(descriptor, offset, count);
  return rzw_close_after(descriptor, has_read);
}

rz_value rzw_call_file_read(const rz_value *args) {
  bool has_read = rzw_read_part(&args[0], 0, RZW_MAX_OFFSET);
  if (has_read && args[1].integer != 0) {
    rzw_transcoder transcoder = {0};
    rzw_transcode(&transcoder, &rzw_answer, 1, true);
    rzw_buffer_free(&transcoder.held);
  }
  return rzw_answer_if(has_read);
}

rz_value rzw_call_file_read_part(const rz_value *args) {
  return rzw_answer_if(rzw_read_part(&args[0], args[1].integer, args[2].integer));
}

rz_value rzw_call_file_append(const rz_value *args) {
  char path[RZW_PATH_SIZE];
  int descriptor = rzw_path_of(&args[0], path) ? rzw_open_regular(path, true) : -1;
  return rzw_outcome(descriptor >= 0 &&
                     rzw_close_after(descriptor, rzw_write_whole(descriptor, &args[1])));
}

rz_value rzw_call_file_write(const rz_value *args) {
  char path[RZW_PATH_SIZE];
  return rzw_outcome(rzw_path_of(&args[0], path) && rzw_replace(path, &args[1]));
}

static void rzw_answer_add_name(const char *name) {
  if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0) {
    rzw_buffer_add(&rzw_answer, name);
    rzw_buffer_add(&rzw_answer, "/");
  }
}

rz_value rzw_call_file_list(const rz_value *args) {
  char path[RZW_PATH_SIZE];
  rzw_answer_begin("R");
  return rzw_answer_if(rzw_path_of(&args[0], path) && rzw_list(path, rzw_answer_add_name));
}

rz_value rzw_call_file_make_folder(const rz_value *args) {
  char path[RZW_PATH_SIZE];
  return rzw_outcome(rzw_path_of(&args[0], path) && rzw_make_folder(path));
}

rz_value rzw_call_file_remove(const rz_value *args) {
  char path[RZW_PATH_SIZE];
  return rzw_outcome(rzw_path_of(&args[0], path) && rzw_remove(path));
}

rz_value rzw_call_file_rename(const rz_value *args) {
  char from[RZW_PATH_SIZE];
  char to[RZW_PATH_SIZE];
  return rzw_outcome(rzw_path_of(&args[0], from) && rzw_path_of(&args[1], to) &&
                     rzw_rename(from, to));
}

rz_value rzw_call_file_info(const rz_value *args) {
  static const char *const tags[] = {
      [RZW_REGULAR] = "Rfile ", [RZW_FOLDER] = "Rfolder ", [RZW_OTHER] = "Rother "};
  char path[RZW_PATH_SIZE];
  rzw_file_info info;
  if (!rzw_path_of(&args[0], path) || !rzw_info_of_path(path, &info)) {
    return rzw_answer_unless(errno);
  }
  rzw_answer_begin(tags[info.kind]);
  rzw_answer_add_number(info.size);
  rzw_buffer_add(&rzw_answer, " ");
  rzw_answer_add_number(info.modified);
  return rzw_answer_unless(0);
}

rz_value rzw_call_file_real_path(const rz_value *args) {
  char path[RZW_PATH_SIZE];
  rzw_answer_begin("R");
  return rzw_answer_if(rzw_path_of(&args[0], path) && rzw_add_real_path(path, &rzw_answer));
}
