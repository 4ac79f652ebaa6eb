/* Between the runtime's UTF-8, `errno` and descriptors, and the system's UTF-16, codes and handles.
 */
#ifndef RZ_WINDOWS_WIN32_H
#define RZ_WINDOWS_WIN32_H

#include "../hosted/base.h"

#define WIN32_LEAN_AND_MEAN 1
#include <errno.h>
#include <windows.h>

enum { RZW_WIDE_PATH_SIZE = 8192 };

/* The `errno` value for a code of `GetLastError` or `WSAGetLastError`. */
int rzw_errno_of(DWORD code);

/* Gives back the outcome of a call. If that is false, `errno` now has the reason. */
bool rzw_succeeded(BOOL outcome);

/* The caller frees the result. Text that is not UTF-8 gives NULL, and sets `errno`. */
wchar_t *rzw_widen(const char *text);

/* The caller frees the result. */
char *rzw_narrow(const wchar_t *text);

/* The absolute path, in the form that has no limit of 260 characters if it needs that. */
bool rzw_wide_path(const char *path, wchar_t wide[RZW_WIDE_PATH_SIZE]);

/* Whether such a path is a pipe, or a name such as `NUL` or `CON`. */
bool rzw_is_device(const wchar_t *wide);

/* Opens a file or a folder, which others may still read, write, rename and remove. */
HANDLE rzw_open_shared(const wchar_t *wide, DWORD access, DWORD disposition);

/* The same as a descriptor of the C library, or -1. */
int rzw_open_descriptor(const char *path, DWORD access, DWORD disposition);
HANDLE rzw_handle_of(int descriptor);

/* Returns 0, or an `errno` value. */
int rzw_write_handle(HANDLE file, const char *bytes, size_t size);

/* Since 1970. */
int64_t rzw_milliseconds_of(FILETIME time);

#endif
