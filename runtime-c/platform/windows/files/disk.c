/* Files and folders. */
#include "../../hosted/files/files.h"
#include "../win32.h"

#include <stdio.h>
#include <wchar.h>

static bool rzw_info_of_handle(HANDLE file, rzw_file_info *info) {
  BY_HANDLE_FILE_INFORMATION found;
  *info = (rzw_file_info){.kind = RZW_OTHER};
  if (GetFileType(file) != FILE_TYPE_DISK) {
    return true;
  }
  if (!rzw_succeeded(GetFileInformationByHandle(file, &found))) {
    return false;
  }
  *info = (rzw_file_info){
      .kind = found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? RZW_FOLDER : RZW_REGULAR,
      .size = (int64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow,
      .modified = rzw_milliseconds_of(found.ftLastWriteTime),
      .device = found.dwVolumeSerialNumber,
      .number = (uint64_t)found.nFileIndexHigh << 32 | found.nFileIndexLow,
  };
  return true;
}

/* With `real`, it also replaces the path by where its links lead. A device is never opened. */
static bool rzw_examine(wchar_t wide[RZW_WIDE_PATH_SIZE], rzw_file_info *info, bool real) {
  *info = (rzw_file_info){.kind = RZW_OTHER};
  if (rzw_is_device(wide)) {
    return true;
  }
  HANDLE file = rzw_open_shared(wide, FILE_READ_ATTRIBUTES, OPEN_EXISTING);
  if (file == INVALID_HANDLE_VALUE) {
    return false;
  }
  wchar_t final[RZW_WIDE_PATH_SIZE];
  /* Some drivers cannot tell. The path that was given then has to do. */
  DWORD size = real ? GetFinalPathNameByHandleW(file, final, RZW_PATH_SIZE, 0) : 0;
  if (size > 0 && size < RZW_PATH_SIZE) {
    wcscpy(wide, final);
  }
  bool has_worked = rzw_info_of_handle(file, info);
  CloseHandle(file);
  return has_worked;
}

bool rzw_info_of_path(const char *path, rzw_file_info *info) {
  wchar_t wide[RZW_WIDE_PATH_SIZE];
  return rzw_wide_path(path, wide) && rzw_examine(wide, info, false);
}

bool rzw_info_of_open(int descriptor, rzw_file_info *info) {
  return rzw_info_of_handle(rzw_handle_of(descriptor), info);
}

int rzw_open_any(const char *path, bool is_appending) {
  wchar_t wide[RZW_WIDE_PATH_SIZE];
  if (!rzw_wide_path(path, wide) || (rzw_is_device(wide) && !rzw_refuse(ENXIO))) {
    return -1;
  }
  DWORD appending = FILE_APPEND_DATA | FILE_READ_ATTRIBUTES | SYNCHRONIZE;
  return is_appending ? rzw_open_descriptor(path, appending, OPEN_ALWAYS) : rzw_file_open(path);
}

ptrdiff_t rzw_read_some_at(int descriptor, char *bytes, size_t size, int64_t offset) {
  OVERLAPPED place = {.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
  DWORD count = 0;
  BOOL has_read = ReadFile(rzw_handle_of(descriptor), bytes, (DWORD)size, &count, &place);
  return rzw_succeeded(has_read || GetLastError() == ERROR_HANDLE_EOF) ? (ptrdiff_t)count : -1;
}

bool rzw_write_whole(int descriptor, const rz_value *text) {
  int error = rzw_write_all(descriptor, text->text, text->size);
  return error == 0 || rzw_refuse(error);
}

/* Unlike `MoveFileEx`, this replaces a file that is open. Only newer file systems have it. */
static bool rzw_move_over_open_file(const wchar_t *from, const wchar_t *to) {
  enum { RENAME_INFO_EX = 22, REPLACES = 1, AS_POSIX_DOES = 2 };
  struct {
    DWORD flags;
    HANDLE root;
    DWORD name_size;
    wchar_t name[RZW_WIDE_PATH_SIZE];
  } order = {.flags = REPLACES | AS_POSIX_DOES, .name_size = (DWORD)(wcslen(to) * sizeof *to)};
  wcscpy(order.name, to);
  HANDLE file = CreateFileW(from, DELETE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                            NULL, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT, NULL);
  if (file == INVALID_HANDLE_VALUE) {
    return false;
  }
  bool has_moved = SetFileInformationByHandle(file, (FILE_INFO_BY_HANDLE_CLASS)RENAME_INFO_EX,
                                              &order, sizeof order);
  CloseHandle(file);
  return has_moved;
}

static bool rzw_move(const wchar_t *from, const wchar_t *to) {
  if (rzw_succeeded(MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))) {
    return true;
  }
  return errno == EACCES && rzw_move_over_open_file(from, to);
}

/* Who may do what with a file, or NULL if it has no such list. The caller frees it. */
static void *rzw_permissions_of(const wchar_t *wide) {
  DWORD size = 0;
  GetFileSecurityW(wide, DACL_SECURITY_INFORMATION, NULL, 0, &size);
  void *permissions = size == 0 ? NULL : rzw_resize(NULL, size);
  if (size > 0 && !GetFileSecurityW(wide, DACL_SECURITY_INFORMATION, permissions, size, &size)) {
    rzw_free(permissions);
    return NULL;
  }
  return permissions;
}

/* The draft has the old file's permissions from the start, so it never shows more than that did. */
static HANDLE rzw_create_beside(const wchar_t *target, bool is_new, wchar_t *draft) {
  DWORD kept = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_ENCRYPTED;
  DWORD attributes = is_new ? 0 : GetFileAttributesW(target) & kept;
  SECURITY_ATTRIBUTES security = {sizeof security, is_new ? NULL : rzw_permissions_of(target),
                                  FALSE};
  wchar_t *name = wcsrchr(wcscpy(draft, target), L'\\') + 1;
  HANDLE file = INVALID_HANDLE_VALUE;
  int error = EEXIST;
  for (int attempt = 0; error == EEXIST; attempt++) {
    _snwprintf(name, 40, L".rizzo-%lu-%d.tmp", GetCurrentProcessId(), attempt);
    file = CreateFileW(draft, GENERIC_WRITE, 0, &security, CREATE_NEW, attributes, NULL);
    error = file == INVALID_HANDLE_VALUE ? rzw_errno_of(GetLastError()) : 0;
  }
  rzw_free(security.lpSecurityDescriptor);
  errno = error;
  return file;
}

static bool rzw_may_write(const wchar_t *wide) {
  if ((GetFileAttributesW(wide) & FILE_ATTRIBUTE_READONLY) != 0) {
    return rzw_refuse(EACCES);
  }
  HANDLE file = rzw_open_shared(wide, FILE_WRITE_DATA, OPEN_EXISTING);
  return file != INVALID_HANDLE_VALUE && CloseHandle(file);
}

bool rzw_replace(char path[RZW_PATH_SIZE], const rz_value *text) {
  wchar_t target[RZW_WIDE_PATH_SIZE];
  wchar_t draft[RZW_WIDE_PATH_SIZE];
  rzw_file_info old;
  if (!rzw_wide_path(path, target)) {
    return false;
  }
  bool is_new = !rzw_examine(target, &old, true);
  if (is_new ? errno != ENOENT : !rzw_require_regular(old.kind) || !rzw_may_write(target)) {
    return false;
  }
  HANDLE file = rzw_create_beside(target, is_new, draft);
  if (file == INVALID_HANDLE_VALUE) {
    return false;
  }
  int error = rzw_write_handle(file, text->text, text->size);
  bool is_written = error == 0 ? rzw_succeeded(FlushFileBuffers(file)) : rzw_refuse(error);
  CloseHandle(file);
  if (is_written && rzw_move(draft, target)) {
    return true;
  }
  DeleteFileW(draft);
  return false;
}

bool rzw_list(const char *path, void (*on_name)(const char *name)) {
  wchar_t pattern[RZW_WIDE_PATH_SIZE];
  rzw_file_info info;
  if (!rzw_wide_path(path, pattern) || !rzw_examine(pattern, &info, false)) {
    return false;
  }
  if (info.kind != RZW_FOLDER) {
    return rzw_refuse(ENOTDIR);
  }
  wcscat(pattern, pattern[wcslen(pattern) - 1] == L'\\' ? L"*" : L"\\*");
  WIN32_FIND_DATAW entry;
  HANDLE search = FindFirstFileW(pattern, &entry);
  if (search == INVALID_HANDLE_VALUE) {
    return rzw_succeeded(GetLastError() == ERROR_FILE_NOT_FOUND);
  }
  do {
    char *name = rzw_narrow(entry.cFileName);
    on_name(name);
    rzw_free(name);
  } while (FindNextFileW(search, &entry));
  bool is_whole = rzw_succeeded(GetLastError() == ERROR_NO_MORE_FILES);
  FindClose(search);
  return is_whole;
}

bool rzw_make_folder(const char *path) {
  wchar_t wide[RZW_WIDE_PATH_SIZE];
  return rzw_wide_path(path, wide) && rzw_succeeded(CreateDirectoryW(wide, NULL));
}

bool rzw_remove(const char *path) {
  wchar_t wide[RZW_WIDE_PATH_SIZE];
  if (!rzw_wide_path(path, wide)) {
    return false;
  }
  DWORD attributes = GetFileAttributesW(wide);
  return rzw_succeeded(attributes != INVALID_FILE_ATTRIBUTES) &&
         rzw_succeeded(attributes & FILE_ATTRIBUTE_DIRECTORY ? RemoveDirectoryW(wide)
                                                             : DeleteFileW(wide));
}

bool rzw_rename(const char *from, const char *to) {
  wchar_t wide_from[RZW_WIDE_PATH_SIZE];
  wchar_t wide_to[RZW_WIDE_PATH_SIZE];
  return rzw_wide_path(from, wide_from) && rzw_wide_path(to, wide_to) &&
         rzw_move(wide_from, wide_to);
}

/* As `C:/x` or `//host/x`, so that a program can take paths apart in one way on every system. */
bool rzw_add_real_path(const char *path, rzw_buffer *real) {
  wchar_t wide[RZW_WIDE_PATH_SIZE];
  rzw_file_info info;
  if (!rzw_wide_path(path, wide) || !rzw_examine(wide, &info, true)) {
    return false;
  }
  char *found = rzw_narrow(wide);
  for (char *slash = found; (slash = strchr(slash, '\\')) != NULL;) {
    *slash = '/';
  }
  bool is_remote = strncmp(found, "//?/UNC/", 8) == 0;
  bool has_prefix = strncmp(found, "//?/", 4) == 0;
  rzw_buffer_add(real, is_remote ? "/" : "");
  rzw_buffer_add(real, found + (is_remote ? 7 : has_prefix ? 4 : 0));
  rzw_free(found);
  return true;
}
