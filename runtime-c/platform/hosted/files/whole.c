/* The calls on files that end within a step. */
#include "files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

enum { RZW_MAX_READ_BYTES = 64 * 1024 * 1024, RZW_MAX_LINKS = 40 };

#define RZW_MAX_OFFSET (INT64_C(1) << 62)

static bool rzw_refuse(int error) {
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

/* Returns whether both the work and the closing went well, with the first error in `errno`. */
static bool rzw_close_after(int descriptor, bool has_worked) {
  int error = errno;
  bool has_closed = close(descriptor) == 0;
  return has_worked ? has_closed : rzw_refuse(error);
}

bool rzw_path_of(const rz_value *text, char path[PATH_MAX]) {
  if (memchr(text->text, 0, text->size) != NULL) {
    return rzw_refuse(EINVAL);
  }
  if (text->size >= PATH_MAX) {
    return rzw_refuse(ENAMETOOLONG);
  }
  memcpy(path, text->text, text->size);
  path[text->size] = 0;
  return true;
}

static bool rzw_require_regular(const struct stat *status) {
  return S_ISREG(status->st_mode) || rzw_refuse(S_ISDIR(status->st_mode) ? EISDIR : ENXIO);
}

/* A pipe or a device could hold up the step for ever, so it is refused. */
int rzw_open_regular(const char *path, int flags) {
  struct stat status;
  int descriptor = open(path, flags | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0666);
  if (descriptor >= 0 && (fstat(descriptor, &status) != 0 || !rzw_require_regular(&status))) {
    rzw_close_after(descriptor, false);
    return -1;
  }
  return descriptor;
}

bool rzw_read_at(int descriptor, int64_t offset, size_t count, rzw_buffer *bytes) {
  while (count > 0) {
    size_t wanted = count < RZW_FILE_CHUNK_BYTES ? count : RZW_FILE_CHUNK_BYTES;
    ssize_t size = pread(descriptor, rzw_buffer_reserve(bytes, wanted), wanted, offset);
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
  struct stat status;
  if (fstat(descriptor, &status) != 0) {
    return false;
  }
  if (count > RZW_MAX_READ_BYTES && status.st_size - offset > RZW_MAX_READ_BYTES) {
    return rzw_refuse(EFBIG);
  }
  /* The size is only a hint: the file may grow, and those of `/proc` claim to be empty. */
  size_t wanted = count > RZW_MAX_READ_BYTES ? RZW_MAX_READ_BYTES + 1 : (size_t)count;
  return rzw_read_at(descriptor, offset, wanted, &rzw_answer) &&
         (rzw_answer.size - 1 <= RZW_MAX_READ_BYTES || rzw_refuse(EFBIG));
}

static bool rzw_read_part(const rz_value *name, int64_t offset, int64_t count) {
  char path[PATH_MAX];
  rzw_answer_begin("R");
  int descriptor = rzw_path_of(name, path) ? rzw_open_regular(path, O_RDONLY) : -1;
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

static bool rzw_write_whole(int descriptor, const rz_value *text) {
  /* Passing the process's limit on file sizes must give an error, and not end the program. */
  signal(SIGXFSZ, SIG_IGN);
  for (size_t written = 0; written < text->size;) {
    ssize_t size = write(descriptor, text->text + written, text->size - written);
    if (size < 0 && errno != EINTR) {
      return false;
    }
    written += size < 0 ? 0 : (size_t)size;
  }
  return true;
}

rz_value rzw_call_file_append(const rz_value *args) {
  char path[PATH_MAX];
  int flags = O_WRONLY | O_APPEND | O_CREAT;
  int descriptor = rzw_path_of(&args[0], path) ? rzw_open_regular(path, flags) : -1;
  return rzw_outcome(descriptor >= 0 &&
                     rzw_close_after(descriptor, rzw_write_whole(descriptor, &args[1])));
}

static size_t rzw_folder_size(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash == NULL ? 0 : (size_t)(slash + 1 - path);
}

/* Replaces the path by where the links at its end lead. With nothing there, the mode is 0. */
static bool rzw_follow_links(char path[PATH_MAX], struct stat *old) {
  for (int links = 0; links < RZW_MAX_LINKS; links++) {
    if (lstat(path, old) != 0) {
      old->st_mode = 0;
      return errno == ENOENT;
    }
    if (!S_ISLNK(old->st_mode)) {
      return true;
    }
    char link[PATH_MAX];
    ssize_t size = readlink(path, link, sizeof link);
    if (size <= 0) {
      return false;
    }
    size_t start = link[0] == '/' ? 0 : rzw_folder_size(path);
    if (start + (size_t)size >= PATH_MAX) {
      return rzw_refuse(ENAMETOOLONG);
    }
    memcpy(path + start, link, (size_t)size);
    path[start + (size_t)size] = 0;
  }
  return rzw_refuse(ELOOP);
}

static int rzw_create_beside(const char *target, mode_t mode, char draft[PATH_MAX]) {
  for (int attempt = 0;; attempt++) {
    int size = snprintf(draft, PATH_MAX, "%.*s.rizzo-%ld-%d.tmp", (int)rzw_folder_size(target),
                        target, (long)getpid(), attempt);
    if (size >= PATH_MAX) {
      errno = ENAMETOOLONG;
      return -1;
    }
    int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor >= 0 || errno != EEXIST) {
      return descriptor;
    }
  }
}

static bool rzw_inherit(int descriptor, const struct stat *old) {
  /* Only some users may give a file away; the others keep the group if they can. */
  bool has_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                   fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
  (void)has_group;
  return fchmod(descriptor, old->st_mode & 07777) == 0;
}

static bool rzw_replace(char path[PATH_MAX], const rz_value *text) {
  struct stat old;
  if (!rzw_follow_links(path, &old)) {
    return false;
  }
  bool is_new = old.st_mode == 0;
  if (!is_new && (!rzw_require_regular(&old) || access(path, W_OK) != 0)) {
    return false;
  }
  char draft[PATH_MAX];
  int descriptor = rzw_create_beside(path, is_new ? 0666 : 0600, draft);
  if (descriptor < 0) {
    return false;
  }
  bool is_written = rzw_write_whole(descriptor, text) &&
                    (is_new || rzw_inherit(descriptor, &old)) && fsync(descriptor) == 0;
  if (rzw_close_after(descriptor, is_written) && rename(draft, path) == 0) {
    return true;
  }
  int error = errno;
  unlink(draft);
  return rzw_refuse(error);
}

rz_value rzw_call_file_write(const rz_value *args) {
  char path[PATH_MAX];
  return rzw_outcome(rzw_path_of(&args[0], path) && rzw_replace(path, &args[1]));
}

rz_value rzw_call_file_list(const rz_value *args) {
  char path[PATH_MAX];
  DIR *folder = rzw_path_of(&args[0], path) ? opendir(path) : NULL;
  if (folder == NULL) {
    return rzw_answer_unless(errno);
  }
  rzw_answer_begin("R");
  for (;;) {
    errno = 0;
    const struct dirent *entry = readdir(folder);
    if (entry == NULL) {
      break;
    }
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
      rzw_buffer_add(&rzw_answer, entry->d_name);
      rzw_buffer_add(&rzw_answer, "/");
    }
  }
  int error = errno;
  closedir(folder);
  return rzw_answer_unless(error);
}

rz_value rzw_call_file_make_folder(const rz_value *args) {
  char path[PATH_MAX];
  return rzw_outcome(rzw_path_of(&args[0], path) && mkdir(path, 0777) == 0);
}

rz_value rzw_call_file_remove(const rz_value *args) {
  char path[PATH_MAX];
  return rzw_outcome(rzw_path_of(&args[0], path) && remove(path) == 0);
}

rz_value rzw_call_file_rename(const rz_value *args) {
  char from[PATH_MAX];
  char to[PATH_MAX];
  return rzw_outcome(rzw_path_of(&args[0], from) && rzw_path_of(&args[1], to) &&
                     rename(from, to) == 0);
}

rz_value rzw_call_file_info(const rz_value *args) {
  char path[PATH_MAX];
  struct stat status;
  if (!rzw_path_of(&args[0], path) || stat(path, &status) != 0) {
    return rzw_answer_unless(errno);
  }
  mode_t mode = status.st_mode;
  rzw_answer_begin(S_ISREG(mode) ? "Rfile " : S_ISDIR(mode) ? "Rfolder " : "Rother ");
  rzw_answer_add_number(status.st_size);
  rzw_buffer_add(&rzw_answer, " ");
  rzw_answer_add_number((int64_t)status.st_mtim.tv_sec * 1000 + status.st_mtim.tv_nsec / 1000000);
  return rzw_answer_unless(0);
}

rz_value rzw_call_file_real_path(const rz_value *args) {
  char path[PATH_MAX];
  char real[PATH_MAX];
  if (!rzw_path_of(&args[0], path) || realpath(path, real) == NULL) {
    return rzw_answer_unless(errno);
  }
  rzw_answer_begin("R");
  rzw_buffer_add(&rzw_answer, real);
  return rzw_answer_unless(0);
}
