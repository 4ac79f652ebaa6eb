/* The command line, plain files, clocks and the environment. */
#include "win32.h"

#include <io.h>
#include <stdlib.h>

/* The C library's own splitting of the command line, which `main` gets only in a legacy encoding.
 */
int __wgetmainargs(int *count, wchar_t ***words, wchar_t ***variables, int expands, int *mode);

int main(void) {
  int count = 0;
  wchar_t **wide;
  wchar_t **variables;
  __wgetmainargs(&count, &wide, &variables, false, &(int){0});
  char **words = rzw_resize(NULL, ((size_t)count + 1) * sizeof *words);
  for (int index = 0; index < count; index++) {
    words[index] = rzw_narrow(wide[index]);
  }
  words[count] = NULL;
  return rz_run_main(count, words);
}

int rzw_file_open(const char *path) {
  return rzw_open_descriptor(path, GENERIC_READ, OPEN_EXISTING);
}

int rzw_file_create(const char *path, int *descriptor) {
  *descriptor = rzw_open_descriptor(path, GENERIC_WRITE, CREATE_ALWAYS);
  return *descriptor < 0 ? errno : 0;
}

void rzw_file_close(int descriptor) {
  _close(descriptor);
}

int rzw_write_all(int descriptor, const char *bytes, size_t size) {
  return rzw_write_handle(rzw_handle_of(descriptor), bytes, size);
}

static bool rzw_examine_regular(const char *path, BY_HANDLE_FILE_INFORMATION *found) {
  wchar_t wide[RZW_WIDE_PATH_SIZE];
  if (!rzw_wide_path(path, wide) || rzw_is_device(wide)) {
    return false;
  }
  HANDLE file = rzw_open_shared(wide, 0, OPEN_EXISTING);
  if (file == INVALID_HANDLE_VALUE) {
    return false;
  }
  bool is_on_disk = GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, found);
  CloseHandle(file);
  return is_on_disk && (found->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) == 0;
}

bool rzw_is_regular_file(const char *path) {
  BY_HANDLE_FILE_INFORMATION found;
  return rzw_examine_regular(path, &found);
}

bool rzw_is_same_file(const char *path, const char *other_path) {
  BY_HANDLE_FILE_INFORMATION one;
  BY_HANDLE_FILE_INFORMATION other;
  return rzw_examine_regular(path, &one) && rzw_examine_regular(other_path, &other) &&
         one.dwVolumeSerialNumber == other.dwVolumeSerialNumber &&
         one.nFileIndexHigh == other.nFileIndexHigh && one.nFileIndexLow == other.nFileIndexLow;
}

uint64_t rzw_entropy(void) {
  unsigned high = GetCurrentProcessId();
  unsigned low = GetTickCount();
  rand_s(&high);
  rand_s(&low);
  return (uint64_t)high << 32 | low;
}

int64_t rzw_time_of_day(void) {
  FILETIME now;
  GetSystemTimePreciseAsFileTime(&now);
  return rzw_milliseconds_of(now);
}

int64_t rz_platform_nanoseconds(void) {
  const int64_t second = 1000000000;
  LARGE_INTEGER count;
  LARGE_INTEGER rate;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&rate);
  return count.QuadPart / rate.QuadPart * second +
         count.QuadPart % rate.QuadPart * second / rate.QuadPart;
}

const char *rzw_variable(const char *name) {
  static char *value;
  rzw_free(value);
  value = NULL;
  wchar_t *wide_name = rzw_widen(name);
  DWORD size = wide_name == NULL ? 0 : GetEnvironmentVariableW(wide_name, NULL, 0);
  if (size > 0) {
    wchar_t *wide = rzw_resize(NULL, size * sizeof *wide);
    wide[0] = L'\0';
    GetEnvironmentVariableW(wide_name, wide, size);
    value = rzw_narrow(wide);
    rzw_free(wide);
  }
  rzw_free(wide_name);
  return value;
}

/* This changes both the C library's copy of the environment and the system's. */
void rzw_unset_variable(const char *name) {
  _putenv_s(name, "");
}

/* The C library has no `memmem`. A rolling hash keeps the search linear on repetitive text. */
const char *rz_platform_find(const char *bytes, size_t size, const char *part, size_t part_size) {
  const uint64_t base = UINT64_C(0x9e3779b97f4a7c15);
  if (part_size == 1) {
    return memchr(bytes, part[0], size);
  }
  if (part_size > size) {
    return NULL;
  }
  uint64_t wanted = 0;
  uint64_t seen = 0;
  uint64_t leaving = 1;
  for (size_t index = 0; index < part_size; index++) {
    wanted = wanted * base + (unsigned char)part[index];
    seen = seen * base + (unsigned char)bytes[index];
    leaving *= base;
  }
  for (const char *start = bytes;; start++) {
    if (seen == wanted && memcmp(start, part, part_size) == 0) {
      return start;
    }
    if (start + part_size == bytes + size) {
      return NULL;
    }
    seen = seen * base + (unsigned char)start[part_size] - leaving * (unsigned char)start[0];
  }
}
