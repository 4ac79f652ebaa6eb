#include "input.h"

#include "wait.h"
#include "win32.h"

#include <wchar.h>

enum { RZW_CONSOLE_UNITS = 4096, RZW_CTRL_Z = 0x1a };

/* The thread owns the bytes from a request until it raises the flag. */
static struct {
  HANDLE requests;
  bool is_requested;
  size_t size;
  size_t taken;
  char bytes[64 * 1024];
} rzw_stdin;

/* Arrows are written as a terminal writes them. */
static const wchar_t *rzw_sequence_of(WORD key) {
  switch (key) {
  case VK_UP:
    return L"\x1b[A";
  case VK_DOWN:
    return L"\x1b[B";
  case VK_RIGHT:
    return L"\x1b[C";
  case VK_LEFT:
    return L"\x1b[D";
  default:
    return L"";
  }
}

static DWORD rzw_spell_key(const KEY_EVENT_RECORD *key, wchar_t *units, DWORD room) {
  /* A character that was typed by its number comes when Alt is let go. */
  if (!key->bKeyDown && key->wVirtualKeyCode != VK_MENU) {
    return 0;
  }
  const wchar_t typed[] = {key->uChar.UnicodeChar, L'\0'};
  const wchar_t *text = typed[0] != L'\0' ? typed : rzw_sequence_of(key->wVirtualKeyCode);
  DWORD length = (DWORD)wcslen(text);
  DWORD size = 0;
  for (WORD press = 0; (press == 0 || press < key->wRepeatCount) && size + length <= room;
       press++) {
    wmemcpy(units + size, text, length);
    size += length;
  }
  return size;
}

/* Each of these two gives 0 at the end of the input. */
static DWORD rzw_read_keys(HANDLE console, wchar_t *units, DWORD room) {
  DWORD size = 0;
  INPUT_RECORD record;
  while (size == 0 && ReadConsoleInputW(console, &record, 1, &(DWORD){0})) {
    size = record.EventType == KEY_EVENT ? rzw_spell_key(&record.Event.KeyEvent, units, room) : 0;
  }
  return size;
}

static DWORD rzw_read_line(HANDLE console, wchar_t *units, DWORD room) {
  DWORD size = 0;
  do {
    /* Ctrl-C ends a read with nothing, which is not the end of the input. */
    SetLastError(ERROR_SUCCESS);
  } while (ReadConsoleW(console, units, room, &size, NULL) && size == 0 &&
           GetLastError() == ERROR_OPERATION_ABORTED);
  return size > 0 && units[0] == RZW_CTRL_Z ? 0 : size;
}

static size_t rzw_read_console(HANDLE console, DWORD mode) {
  DWORD(*read_units)
  (HANDLE, wchar_t *, DWORD) = mode & ENABLE_LINE_INPUT ? rzw_read_line : rzw_read_keys;
  wchar_t units[RZW_CONSOLE_UNITS + 1];
  DWORD size = read_units(console, units, RZW_CONSOLE_UNITS);
  if (size > 0 && IS_HIGH_SURROGATE(units[size - 1])) {
    size += read_units(console, units + size, 1);
  }
  return (size_t)WideCharToMultiByte(CP_UTF8, 0, units, (int)size, rzw_stdin.bytes,
                                     sizeof rzw_stdin.bytes, NULL, NULL);
}

static size_t rzw_read_stream(HANDLE stream) {
  DWORD size = 0;
  /* A pipe ends with an error. An empty read of one is only its writer's empty write. */
  while (ReadFile(stream, rzw_stdin.bytes, sizeof rzw_stdin.bytes, &size, NULL) && size == 0 &&
         GetNamedPipeInfo(stream, NULL, NULL, NULL, NULL)) {
  }
  return size;
}

static DWORD WINAPI rzw_stdin_thread(void *input) {
  while (WaitForSingleObject(rzw_stdin.requests, INFINITE) == WAIT_OBJECT_0) {
    DWORD mode;
    rzw_stdin.size =
        GetConsoleMode(input, &mode) ? rzw_read_console(input, mode) : rzw_read_stream(input);
    rzw_stdin.taken = 0;
    rzw_flag_raise(RZW_INPUT_FLAG);
  }
  return 0;
}

void rzw_stdin_request(void) {
  if (rzw_stdin.requests == NULL) {
    rzw_stdin.requests = CreateEventW(NULL, FALSE, FALSE, NULL);
    if (rzw_stdin.requests == NULL ||
        CreateThread(NULL, 0, rzw_stdin_thread, rzw_handle_of(RZW_STDIN), 0, NULL) == NULL) {
      rzw_fail(RZW_STATUS_RUNTIME_ERROR, "cannot wait for input: %s",
               rzw_describe_error(rzw_errno_of(GetLastError())));
    }
  }
  if (!rzw_stdin.is_requested) {
    rzw_stdin.is_requested = true;
    SetEvent(rzw_stdin.requests);
  }
}

size_t rzw_stdin_take(char *bytes, size_t size) {
  size_t left = rzw_stdin.size - rzw_stdin.taken;
  size_t count = size < left ? size : left;
  memcpy(bytes, rzw_stdin.bytes + rzw_stdin.taken, count);
  rzw_stdin.taken += count;
  if (count == left) {
    rzw_stdin.is_requested = false;
    rzw_flag_lower(RZW_INPUT_FLAG);
  }
  return count;
}
