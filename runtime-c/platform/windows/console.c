#include "console.h"

#include "../hosted/terminal.h"
#include "win32.h"

#include <fcntl.h>
#include <io.h>

static struct {
  UINT code_page; /* or 0 if it was not changed */
  HANDLE screen;  /* or NULL */
  DWORD screen_mode;
  bool is_taken;
  DWORD keyboard_mode;
} rzw_console;

bool rzw_is_terminal(int descriptor) {
  return GetConsoleMode(rzw_handle_of(descriptor), &(DWORD){0});
}

/* Makes the console read UTF-8 and escape sequences, as a terminal does. */
static void rzw_console_start(void) {
  HANDLE screen = rzw_open_shared(L"CONOUT$", GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING);
  if (!GetConsoleMode(screen, &rzw_console.screen_mode)) {
    return;
  }
  rzw_console.screen = screen;
  rzw_console.code_page = GetConsoleOutputCP();
  SetConsoleMode(screen, rzw_console.screen_mode | ENABLE_PROCESSED_OUTPUT |
                             ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  SetConsoleOutputCP(CP_UTF8);
}

void rzw_console_restore(void) {
  rzw_terminal_restore();
  if (rzw_console.screen != NULL) {
    SetConsoleMode(rzw_console.screen, rzw_console.screen_mode);
    SetConsoleOutputCP(rzw_console.code_page);
  }
}

static void NTAPI rzw_on_loader_event(void *module, DWORD reason, void *reserved) {
  (void)module;
  (void)reserved;
  if (reason == DLL_PROCESS_DETACH) {
    rzw_console_restore();
  }
}

/* The loader calls the functions of this section at `_exit` too, which `atexit` would miss. */
__attribute__((section(".CRT$XLR"), used)) static const PIMAGE_TLS_CALLBACK rzw_loader_callback =
    rzw_on_loader_event;

void rzw_prepare_streams(void) {
  bool has_console = false;
  for (int descriptor = RZW_STDIN; descriptor <= RZW_STDERR; descriptor++) {
    if (_get_osfhandle(descriptor) <= 0) {
      _dup2(_open("NUL", _O_RDWR), descriptor);
    }
    _setmode(descriptor, _O_BINARY);
    has_console |= rzw_is_terminal(descriptor);
  }
  if (has_console) {
    rzw_console_start();
  }
}

void rzw_write_to_keyboard(const char *bytes, size_t size) {
  WriteFile(rzw_console.screen, bytes, (DWORD)size, &(DWORD){0}, NULL);
}

bool rzw_terminal_take(void) {
  HANDLE keyboard = rzw_handle_of(RZW_STDIN);
  rzw_console.is_taken = GetConsoleMode(keyboard, &rzw_console.keyboard_mode);
  if (rzw_console.is_taken) {
    DWORD editing = ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_VIRTUAL_TERMINAL_INPUT;
    SetConsoleMode(keyboard, (rzw_console.keyboard_mode & ~editing) | ENABLE_PROCESSED_INPUT);
  }
  return rzw_console.is_taken;
}

void rzw_terminal_restore(void) {
  if (rzw_console.is_taken) {
    SetConsoleMode(rzw_handle_of(RZW_STDIN), rzw_console.keyboard_mode);
  }
  rzw_console.is_taken = false;
}

/* The system has no `wcwidth`. These are the main blocks of combining marks, East Asian scripts and
 * emoji. */
static const struct {
  uint32_t first;
  uint32_t last;
  int columns;
} rzw_blocks[] = {
    {0x300, 0x36f, 0},     {0x1ab0, 0x1aff, 0}, {0x1dc0, 0x1dff, 0}, {0x200b, 0x200f, 0},
    {0x20d0, 0x20ff, 0},   {0x3099, 0x309a, 0}, {0xfe00, 0xfe0f, 0}, {0xfe20, 0xfe2f, 0},
    {0x1100, 0x115f, 2},   {0x2e80, 0xa4cf, 2}, {0xac00, 0xd7a3, 2}, {0xf900, 0xfaff, 2},
    {0xfe30, 0xfe6f, 2},   {0xff00, 0xff60, 2}, {0xffe0, 0xffe6, 2}, {0x1f300, 0x1faff, 2},
    {0x20000, 0x3fffd, 2},
};

int rzw_columns_of(const char *bytes, size_t size) {
  wchar_t units[2] = {0};
  int count = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, bytes, (int)size, units, 2);
  uint32_t point =
      count < 2 ? units[0] : 0x10000u + ((units[0] & 0x3ffu) << 10) + (units[1] & 0x3ffu);
  for (size_t index = 0; index < ARRAYSIZE(rzw_blocks); index++) {
    if (point >= rzw_blocks[index].first && point <= rzw_blocks[index].last) {
      return rzw_blocks[index].columns;
    }
  }
  return 1;
}
