/* Files and folders. */
#include "../../hosted/files/files.h"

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

enum { RZW_MAX_LINKS = 40 };

static rzw_file_kind rzw_kind_of(const struct stat *status) {
  return S_ISREG(status->st_mode) ? RZW_REGULAR : S_ISDIR(status->st_mode) ? RZW_FOLDER : RZW_OTHER;
}

static bool rzw_fill_info(const struct stat *status, rzw_file_info *info) {
  *info = (rzw_file_info){
      .kind = rzw_kind_of(status),
      .size = status->st_size,
      .modified = (int64_t)status->st_mtim.tv_sec * 1000 + status->st_mtim.tv_nsec / 1000000,
      .device = (uint64_t)status->st_dev,
      .number = status->st_ino,
  };
  return true;
}

bool rzw_info_of_path(const char *path, rzw_file_info *info) {
  struct stat status;
  return stat(path, &status) == 0 && rzw_fill_info(&status, info);
}

bool rzw_info_of_open(int descriptor, rzw_file_info *info) {
  struct stat status;
  return fstat(descriptor, &status) == 0 && rzw_fill_info(&status, info);
}

int rzw_open_any(const char *path, bool is_appending) {
  int flags = is_appending ? O_WRONLY | O_APPEND | O_CREAT : O_RDONLY;
  return open(path, flags | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0666);
}

ptrdiff_t rzw_read_some_at(int descriptor, char *bytes, size_t size, int64_t offset) {
  return pread(descriptor, bytes, size, offset);
}

bool rzw_write_whole(int descriptor, const rz_value *text) {
  /* Passing the process's limit on file sizes must give an error, and not end the program. */
#ifndef __wasi__
  signal(SIGXFSZ, SIG_IGN);
#endif
  for (size_t written = 0; written < text->size;) {
    ssize_t size = write(descriptor, text->text + written, text->size - written);
    if (size < 0 && errno != EINTR) {
      return false;
    }
    written += size < 0 ? 0 : (size_t)size;
  }
  return true;
}

static size_t rzw_folder_size(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash == NULL ? 0 : (size_t)(slash + 1 - path);
}

/* Replaces the path by where the links at its end lead. With nothing there, the mode is 0. */
static bool rzw_follow_links(char path[RZW_PATH_SIZE], struct stat *old) {
  for (int links = 0; links < RZW_MAX_LINKS; links++) {
    if (lstat(path, old) != 0) {
      old->st_mode = 0;
      return errno == ENOENT;
    }
    if (!S_ISLNK(old->st_mode)) {
      return true;
    }
    char link[RZW_PATH_SIZE];
    ssize_t size = readlink(path, link, sizeof link);
    if (size <= 0) {
      return false;
    }
    size_t start = link[0] == '/' ? 0 : rzw_folder_size(path);
    if (start + (size_t)size >= RZW_PATH_SIZE) {
      return rzw_refuse(ENAMETOOLONG);
    }
    memcpy(path + start, link, (size_t)size);
    path[start + (size_t)size] = 0;
  }
  return rzw_refuse(ELOOP);
}

#ifdef __wasi__
/* WASI has no process numbers, owners or permissions. */
static long rzw_draft_number(void) {
  return 0;
}

static bool rzw_may_write(const char *path) {
  int descriptor = open(path, O_WRONLY);
  return descriptor >= 0 && close(descriptor) == 0;
}

static bool rzw_inherit(int descriptor, const struct stat *old) {
  (void)descriptor;
  (void)old;
  return true;
}
#else
static long rzw_draft_number(void) {
  return (long)getpid();
}

static bool rzw_may_write(const char *path) {
  return access(path, W_OK) == 0;
}

static bool rzw_inherit(int descriptor, const struct stat *old) {
  /* Only some users may give a file away; the others keep the group if they can. */
  bool has_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                   fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
  (void)has_group;
  return fchmod(descriptor, old->st_mode & 07777) == 0;
}
#endif

static int rzw_create_beside(const char *target, mode_t mode, char draft[RZW_PATH_SIZE]) {
  for (int attempt = 0;; attempt++) {
    int size = snprintf(draft, RZW_PATH_SIZE, "%.*s.rizzo-%ld-%d.tmp", (int)rzw_folder_size(target),
                        target, rzw_draft_number(), attempt);
    if (size >= RZW_PATH_SIZE) {
      errno = ENAMETOOLONG;
      return -1;
    }
    int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor >= 0 || errno != EEXIST) {
      return descriptor;
    }
  }
}

bool rzw_replace(char path[RZW_PATH_SIZE], const rz_value *text) {
  struct stat old;
  if (!rzw_follow_links(path, &old)) {
    return false;
  }
  bool is_new = old.st_mode == 0;
  if (!is_new && (!rzw_require_regular(rzw_kind_of(&old)) || !rzw_may_write(path))) {
    return false;
  }
  char draft[RZW_PATH_SIZE];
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

bool rzw_list(const char *path, void (*on_name)(const char *name)) {
  DIR *folder = opendir(path);
  if (folder == NULL) {
    return false;
  }
  for (;;) {
    errno = 0;
    const struct dirent *entry = readdir(folder);
    if (entry == NULL) {
      break;
    }
    on_name(entry->d_name);
  }
  int error = errno;
  closedir(folder);
  return error == 0 || rzw_refuse(error);
}

bool rzw_make_folder(const char *path) {
  return mkdir(path, 0777) == 0;
}

bool rzw_remove(const char *path) {
  return remove(path) == 0;
}

bool rzw_rename(const char *from, const char *to) {
  return rename(from, to) == 0;
}

bool rzw_add_real_path(const char *path, rzw_buffer *real) {
#ifdef __wasi__
  (void)path;
  (void)real;
  return rzw_refuse(ENOSYS);
#else
  char found[RZW_PATH_SIZE];
  if (realpath(path, found) == NULL) {
    return false;
  }
  rzw_buffer_add(real, found);
  return true;
#endif
}
