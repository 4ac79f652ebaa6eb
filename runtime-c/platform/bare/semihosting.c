/* Output, scripts and reports. Semihosting has the debugger or the emulator do these on its own
 * machine. A file's descriptor is its handle, moved past the standard streams. */
#include "../hosted/system.h"

#include <errno.h>
#include <semihost.h>
#include <stdio.h>
#include <unistd.h>

enum { RZ_FIRST_FILE = RZW_STDERR + 1 };

static int rz_stream_handles[RZ_FIRST_FILE];

static int rz_handle_of(int descriptor) {
  return descriptor < RZ_FIRST_FILE ? rz_stream_handles[descriptor] : descriptor - RZ_FIRST_FILE;
}

/* Under this name, the mode chooses the stream. */
void rzw_prepare_streams(void) {
  rz_stream_handles[RZW_STDOUT] = sys_semihost_open(":tt", SH_OPEN_W);
  rz_stream_handles[RZW_STDERR] = sys_semihost_open(":tt", SH_OPEN_A);
}

static int rz_open_file(const char *path, int mode) {
  int handle = sys_semihost_open(path, mode);
  if (handle < 0) {
    errno = sys_semihost_errno();
    return -1;
  }
  return handle + RZ_FIRST_FILE;
}

int rzw_file_open(const char *path) {
  return rz_open_file(path, SH_OPEN_R_B);
}

int rzw_file_create(const char *path, int *descriptor) {
  *descriptor = rz_open_file(path, SH_OPEN_W_B);
  return *descriptor < 0 ? errno : 0;
}

/* Both calls give the number of bytes that are left. */
ssize_t read(int descriptor, void *bytes, size_t size) {
  return (ssize_t)(size - sys_semihost_read(rz_handle_of(descriptor), bytes, size));
}

int rzw_write_all(int descriptor, const char *bytes, size_t size) {
  while (size > 0) {
    size_t left = sys_semihost_write(rz_handle_of(descriptor), bytes, size);
    if (left >= size) {
      /* The host gives no reason. */
      return descriptor == RZW_STDOUT ? EPIPE : EIO;
    }
    bytes += size - left;
    size = left;
  }
  return 0;
}

ssize_t write(int descriptor, const void *bytes, size_t size) {
  errno = rzw_write_all(descriptor, bytes, size);
  return errno == 0 ? (ssize_t)size : -1;
}

int close(int descriptor) {
  return sys_semihost_close(rz_handle_of(descriptor));
}

void rzw_file_close(int descriptor) {
  close(descriptor);
}

static int rz_put_byte(char byte, FILE *stream) {
  int descriptor = stream == stdout ? RZW_STDOUT : RZW_STDERR;
  return rzw_write_all(descriptor, &byte, 1) == 0 ? (unsigned char)byte : EOF;
}

static FILE rz_output_stream = FDEV_SETUP_STREAM(rz_put_byte, NULL, NULL, _FDEV_SETUP_WRITE);
static FILE rz_error_stream = FDEV_SETUP_STREAM(rz_put_byte, NULL, NULL, _FDEV_SETUP_WRITE);
static FILE rz_closed_stream = FDEV_SETUP_STREAM(NULL, NULL, NULL, 0);
FILE *const stdin = &rz_closed_stream;
FILE *const stdout = &rz_output_stream;
FILE *const stderr = &rz_error_stream;

bool rzw_is_terminal(int descriptor) {
  return sys_semihost_istty(rz_handle_of(descriptor)) == 1;
}

void rzw_write_to_keyboard(const char *bytes, size_t size) {
  rzw_write_all(RZW_STDERR, bytes, size);
}

void rzw_hang_up(int descriptor) {
  (void)descriptor;
}

/* The host tells nothing of a file, so only its name can protect it. */
bool rzw_is_regular_file(const char *path) {
  (void)path;
  return true;
}

bool rzw_is_same_file(const char *path, const char *other_path) {
  return strcmp(path, other_path) == 0;
}

uint64_t rzw_entropy(void) {
  return (uint64_t)sys_semihost_time() << 32 ^ sys_semihost_elapsed();
}

const char *rzw_variable(const char *name) {
  (void)name;
  return NULL;
}

void rzw_unset_variable(const char *name) {
  (void)name;
}
