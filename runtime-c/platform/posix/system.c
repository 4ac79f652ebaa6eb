/* The standard streams, plain files, clocks and the environment. */
#include "../hosted/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

int main(int count, char **words) {
  return rz_run_main(count, words);
}

/* A closed standard stream would hand its number to the next file or socket. */
void rzw_prepare_streams(void) {
  for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
    if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0) {
      return;
    }
  }
}

#ifdef __wasi__
uint64_t rzw_entropy(void) {
  uint64_t seed;
  return getentropy(&seed, sizeof seed) == 0 ? seed : (uint64_t)time(NULL);
}
#else
uint64_t rzw_entropy(void) {
  uint64_t seed;
  int descriptor = open("/dev/urandom", O_RDONLY);
  if (descriptor < 0 || read(descriptor, &seed, sizeof seed) != (ssize_t)sizeof seed) {
    seed = (uint64_t)time(NULL) ^ (uint64_t)getpid() << 32;
  }
  if (descriptor >= 0) {
    close(descriptor);
  }
  return seed;
}
#endif

bool rzw_is_terminal(int descriptor) {
  return isatty(descriptor);
}

void rzw_write_to_keyboard(const char *bytes, size_t size) {
  rzw_write_all(STDIN_FILENO, bytes, size);
}

ptrdiff_t rzw_receive(int descriptor, char *bytes, size_t size) {
  return read(descriptor, bytes, size);
}

void rzw_hang_up(int descriptor) {
  close(descriptor);
}

int rzw_file_open(const char *path) {
  return open(path, O_RDONLY);
}

int rzw_file_create(const char *path, int *descriptor) {
  *descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  return *descriptor < 0 ? errno : 0;
}

void rzw_file_close(int descriptor) {
  close(descriptor);
}

bool rzw_is_regular_file(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool rzw_is_same_file(const char *path, const char *other_path) {
  struct stat one;
  struct stat other;
  return stat(path, &one) == 0 && stat(other_path, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

const char *rzw_variable(const char *name) {
  return getenv(name);
}

void rzw_unset_variable(const char *name) {
  unsetenv(name);
}

int64_t rzw_time_of_day(void) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int64_t rz_platform_nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

const char *rz_platform_find(const char *bytes, size_t size, const char *part, size_t part_size) {
  return memmem(bytes, size, part, part_size);
}
