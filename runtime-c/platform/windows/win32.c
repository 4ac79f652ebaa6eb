#include "win32.h"

#include <fcntl.h>
#include <io.h>
#include <wchar.h>

static const struct {
  DWORD code;
  int error;
} rzw_system_errors[] = {
    {ERROR_ACCESS_DENIED, EACCES},
    {ERROR_ALREADY_EXISTS, EEXIST},
    {ERROR_BAD_EXE_FORMAT, ENOEXEC},
    {ERROR_BAD_NETPATH, ENOENT},
    {ERROR_BAD_PATHNAME, ENOENT},
    {ERROR_BROKEN_PIPE, EPIPE},
    {ERROR_CANT_RESOLVE_FILENAME, ELOOP},
    {ERROR_DIRECTORY, ENOTDIR},
    {ERROR_DIR_NOT_EMPTY, ENOTEMPTY},
    {ERROR_DISK_FULL, ENOSPC},
    {ERROR_EXE_MACHINE_TYPE_MISMATCH, ENOEXEC},
    {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
    {ERROR_FILE_EXISTS, EEXIST},
    {ERROR_FILE_NOT_FOUND, ENOENT},
    {ERROR_FILE_TOO_LARGE, EFBIG},
    {ERROR_HANDLE_DISK_FULL, ENOSPC},
    {ERROR_INVALID_DRIVE, ENOENT},
    {ERROR_INVALID_NAME, EINVAL},
    {ERROR_INVALID_PARAMETER, EINVAL},
    {ERROR_LOCK_VIOLATION, EBUSY},
    {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
    {ERROR_NOT_SAME_DEVICE, EXDEV},
    {ERROR_NO_DATA, EPIPE},
    {ERROR_NO_UNICODE_TRANSLATION, EINVAL},
    {ERROR_PATH_NOT_FOUND, ENOENT},
    {ERROR_PIPE_NOT_CONNECTED, EPIPE},
    {ERROR_SHARING_VIOLATION, EBUSY},
    {ERROR_TOO_MANY_OPEN_FILES, EMFILE},
    {ERROR_WRITE_PROTECT, EROFS},
    {WSAEACCES, EACCES},
    {WSAEADDRINUSE, EADDRINUSE},
    {WSAEADDRNOTAVAIL, EADDRNOTAVAIL},
    {WSAEAFNOSUPPORT, EAFNOSUPPORT},
    {WSAECONNABORTED, ECONNRESET},
    {WSAECONNREFUSED, ECONNREFUSED},
    {WSAECONNRESET, ECONNRESET},
    {WSAEHOSTUNREACH, EHOSTUNREACH},
    {WSAEINTR, EINTR},
    {WSAEINVAL, EINVAL},
    {WSAEMFILE, EMFILE},
    {WSAENETUNREACH, ENETUNREACH},
    {WSAENOBUFS, ENOBUFS},
    {WSAENOTCONN, ENOTCONN},
    {WSAESHUTDOWN, EPIPE},
    {WSAETIMEDOUT, ETIMEDOUT},
    {WSAEWOULDBLOCK, EAGAIN},
};

int rzw_errno_of(DWORD code) {
  for (size_t index = 0; index < ARRAYSIZE(rzw_system_errors); index++) {
    if (rzw_system_errors[index].code == code) {
      return rzw_system_errors[index].error;
    }
  }
  return EIO;
}

bool rzw_succeeded(BOOL outcome) {
  if (!outcome) {
    errno = rzw_errno_of(GetLastError());
  }
  return outcome;
}

wchar_t *rzw_widen(const char *text) {
  int size = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
  if (!rzw_succeeded(size > 0)) {
    return NULL;
  }
  wchar_t *wide = rzw_resize(NULL, (size_t)size * sizeof *wide);
  MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, size);
  return wide;
}

char *rzw_narrow(const wchar_t *text) {
  int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
  char *narrow = rzw_resize(NULL, (size_t)size);
  WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, size, NULL, NULL);
  return narrow;
}

bool rzw_is_device(const wchar_t *wide) {
  return wcsncmp(wide, L"\\\\.\\", 4) == 0;
}

/* `C:\x` becomes `\\?\C:\x`, and `\\host\x` becomes `\\?\UNC\host\x`. */
static void rzw_lift_path_limit(wchar_t *wide) {
  if (rzw_is_device(wide) || wcsncmp(wide, L"\\\\?\\", 4) == 0) {
    return;
  }
  bool is_remote = wide[0] == L'\\';
  const wchar_t *prefix = is_remote ? L"\\\\?\\UNC" : L"\\\\?\\";
  wmemmove(wide + wcslen(prefix), wide + is_remote, wcslen(wide + is_remote) + 1);
  wmemcpy(wide, prefix, wcslen(prefix));
}

bool rzw_wide_path(const char *path, wchar_t wide[RZW_WIDE_PATH_SIZE]) {
  /* What is left over has room for the prefix, and for one more short name. */
  enum { ROOM = RZW_WIDE_PATH_SIZE - 64, SHORT_ENOUGH = MAX_PATH - 64 };
  if (path[0] == '\0') {
    errno = ENOENT;
    return false;
  }
  wchar_t *given = rzw_widen(path);
  if (given == NULL) {
    return false;
  }
  DWORD size = GetFullPathNameW(given, ROOM, wide, NULL);
  int error = size == 0 ? rzw_errno_of(GetLastError()) : size >= ROOM ? ENAMETOOLONG : 0;
  rzw_free(given);
  if (error == 0 && size > SHORT_ENOUGH) {
    rzw_lift_path_limit(wide);
  }
  errno = error;
  return error == 0;
}

HANDLE rzw_open_shared(const wchar_t *wide, DWORD access, DWORD disposition) {
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file =
      CreateFileW(wide, access, sharing, NULL, disposition, FILE_FLAG_BACKUP_SEMANTICS, NULL);
  rzw_succeeded(file != INVALID_HANDLE_VALUE);
  return file;
}

int rzw_open_descriptor(const char *path, DWORD access, DWORD disposition) {
  wchar_t wide[RZW_WIDE_PATH_SIZE];
  if (!rzw_wide_path(path, wide)) {
    return -1;
  }
  /* Asking about a pipe would use up a connection to it. */
  DWORD attributes = rzw_is_device(wide) ? 0 : GetFileAttributesW(wide);
  if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
    errno = EISDIR;
    return -1;
  }
  HANDLE file = rzw_open_shared(wide, access, rzw_is_device(wide) ? OPEN_EXISTING : disposition);
  if (file == INVALID_HANDLE_VALUE) {
    return -1;
  }
  int descriptor = _open_osfhandle((intptr_t)file, _O_BINARY | _O_NOINHERIT);
  if (descriptor < 0) {
    CloseHandle(file);
  }
  return descriptor;
}

HANDLE rzw_handle_of(int descriptor) {
  return (HANDLE)_get_osfhandle(descriptor);
}

int rzw_write_handle(HANDLE file, const char *bytes, size_t size) {
  enum { MOST_AT_ONCE = 1 << 20 };
  while (size > 0) {
    DWORD written;
    DWORD wanted = size < MOST_AT_ONCE ? (DWORD)size : MOST_AT_ONCE;
    if (!WriteFile(file, bytes, wanted, &written, NULL)) {
      return rzw_errno_of(GetLastError());
    }
    bytes += written;
    size -= written;
  }
  return 0;
}

int64_t rzw_milliseconds_of(FILETIME time) {
  const int64_t ticks_before_1970 = INT64_C(116444736000000000);
  const int64_t ticks_in_millisecond = 10000;
  int64_t ticks = (int64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
  return (ticks - ticks_before_1970) / ticks_in_millisecond;
}
