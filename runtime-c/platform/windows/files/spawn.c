/* Starting and ending other programs. */
#include "../../hosted/files/files.h"
#include "../win32.h"

#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <wchar.h>

enum { RZW_PIPE_BYTES = 1 << 20, RZW_LONGEST_COMMAND = 32766, RZW_STREAMS = 3 };

/* The status that we end a child with: the customer bit, and the number of `SIGTERM`. */
#define RZW_TERMINATED_STATUS (0xe0000000u + SIGTERM)

static bool rzw_has_extension(const wchar_t *name, const wchar_t *extension) {
  const wchar_t *dot = wcsrchr(name, L'.');
  return dot != NULL && _wcsicmp(dot, extension) == 0;
}

static bool rzw_search(const wchar_t *folders, const char *name, const char *extension,
                       wchar_t found[RZW_WIDE_PATH_SIZE]) {
  rzw_buffer whole = {0};
  rzw_buffer_add(&whole, name);
  rzw_buffer_append(&whole, extension, strlen(extension) + 1);
  wchar_t *wide = rzw_widen(whole.bytes);
  DWORD size = wide == NULL ? 0 : SearchPathW(folders, wide, NULL, RZW_WIDE_PATH_SIZE, found, NULL);
  rzw_free(wide);
  rzw_buffer_free(&whole);
  return size > 0 && size < RZW_WIDE_PATH_SIZE;
}

/* Left to itself, the system would look in the working folder first, and would hand a batch file to
 * a shell, which reads the arguments as commands. */
static bool rzw_find_program(const char *name, wchar_t found[RZW_WIDE_PATH_SIZE]) {
  const char *path = strpbrk(name, "/\\:") != NULL ? "." : rzw_variable("PATH");
  wchar_t *folders = path == NULL || path[0] == '\0' ? NULL : rzw_widen(path);
  bool exists = folders != NULL && name[0] != '\0' &&
                (rzw_search(folders, name, ".exe", found) || rzw_search(folders, name, "", found));
  rzw_free(folders);
  if (!exists) {
    return rzw_refuse(ENOENT);
  }
  return rzw_has_extension(found, L".exe") || rzw_has_extension(found, L".com") ||
         rzw_refuse(ENOEXEC);
}

/* As the C library splits a command line: backslashes are special only before a quote. */
static void rzw_add_quoted(rzw_buffer *command, const char *word) {
  if (word[0] != '\0' && strpbrk(word, " \t\n\v\"*?") == NULL) {
    rzw_buffer_add(command, word);
    return;
  }
  rzw_buffer_add(command, "\"");
  while (*word != '\0') {
    size_t slashes = strspn(word, "\\");
    rzw_buffer_append(command, word, slashes);
    if (word[slashes] == '"' || word[slashes] == '\0') {
      rzw_buffer_append(command, word, slashes);
    }
    word += slashes;
    if (*word != '\0') {
      rzw_buffer_add(command, *word == '"' ? "\\" : "");
      rzw_buffer_append(command, word++, 1);
    }
  }
  rzw_buffer_add(command, "\"");
}

/* The caller frees it. */
static wchar_t *rzw_command_of(char **words) {
  rzw_buffer command = {0};
  for (char **word = words; *word != NULL; word++) {
    rzw_add_quoted(&command, *word);
    rzw_buffer_append(&command, word[1] == NULL ? "" : " ", 1);
  }
  wchar_t *wide = rzw_widen(command.bytes);
  rzw_buffer_free(&command);
  return wide;
}

/* The child inherits its three streams and nothing else. */
static bool rzw_create_process(const wchar_t *program, wchar_t *command,
                               HANDLE streams[RZW_STREAMS], rzw_process *process) {
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(NULL, 1, 0, &size);
  STARTUPINFOEXW start = {
      .StartupInfo = {.cb = sizeof start,
                      .dwFlags = STARTF_USESTDHANDLES,
                      .hStdInput = streams[0],
                      .hStdOutput = streams[1],
                      .hStdError = streams[2]},
      .lpAttributeList = rzw_resize(NULL, size),
  };
  InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size);
  for (int index = 0; index < RZW_STREAMS; index++) {
    SetHandleInformation(streams[index], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  }
  PROCESS_INFORMATION created;
  bool has_started = rzw_succeeded(
      UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                streams, RZW_STREAMS * sizeof *streams, NULL, NULL) &&
      CreateProcessW(program, command, NULL, NULL, TRUE, EXTENDED_STARTUPINFO_PRESENT, NULL, NULL,
                     &start.StartupInfo, &created));
  DeleteProcThreadAttributeList(start.lpAttributeList);
  rzw_free(start.lpAttributeList);
  if (has_started) {
    CloseHandle(created.hThread);
    process->id = (intptr_t)created.hProcess;
  }
  return has_started;
}

static bool rzw_make_outlet(int *ours, HANDLE *theirs) {
  HANDLE reader;
  if (!rzw_succeeded(CreatePipe(&reader, theirs, NULL, RZW_PIPE_BYTES))) {
    return false;
  }
  *ours = _open_osfhandle((intptr_t)reader, _O_BINARY | _O_NOINHERIT);
  if (*ours < 0) {
    CloseHandle(reader);
  }
  return *ours >= 0;
}

static bool rzw_start_with_outlets(const wchar_t *program, wchar_t *command, rzw_process *process) {
  HANDLE streams[RZW_STREAMS] = {rzw_open_shared(L"NUL", GENERIC_READ, OPEN_EXISTING),
                                 INVALID_HANDLE_VALUE, INVALID_HANDLE_VALUE};
  *process = (rzw_process){.outlets = {-1, -1}};
  bool has_started = rzw_make_outlet(&process->outlets[0], &streams[1]) &&
                     rzw_make_outlet(&process->outlets[1], &streams[2]) &&
                     rzw_create_process(program, command, streams, process);
  for (int index = 0; index < RZW_STREAMS; index++) {
    CloseHandle(streams[index]);
  }
  for (int index = 0; !has_started && index < RZW_OUTLETS && process->outlets[index] >= 0;
       index++) {
    rzw_close_after(process->outlets[index], false);
  }
  return has_started;
}

bool rzw_process_start(char **words, rzw_process *process) {
  wchar_t program[RZW_WIDE_PATH_SIZE];
  wchar_t *command = rzw_find_program(words[0], program) ? rzw_command_of(words) : NULL;
  if (command == NULL) {
    return false;
  }
  bool has_started = wcslen(command) > RZW_LONGEST_COMMAND
                         ? rzw_refuse(E2BIG)
                         : rzw_start_with_outlets(program, command, process);
  rzw_free(command);
  return has_started;
}

bool rzw_process_reap(rzw_process *process) {
  HANDLE handle = (HANDLE)process->id;
  if (WaitForSingleObject(handle, 0) == WAIT_TIMEOUT) {
    return false;
  }
  DWORD status = 0;
  GetExitCodeProcess(handle, &status);
  CloseHandle(handle);
  process->id = 0;
  process->was_killed = status == RZW_TERMINATED_STATUS;
  process->status = process->was_killed ? SIGTERM : status;
  return true;
}

/* There is no way to ask a program to end. */
void rzw_process_end(rzw_process *process, bool is_forced) {
  (void)is_forced;
  TerminateProcess((HANDLE)process->id, RZW_TERMINATED_STATUS);
}

ptrdiff_t rzw_outlet_receive(int outlet, char *bytes, size_t size) {
  HANDLE reader = rzw_handle_of(outlet);
  DWORD count = 0;
  if (!PeekNamedPipe(reader, NULL, 0, NULL, &count, NULL)) {
    return 0;
  }
  if (count > 0 && !ReadFile(reader, bytes, (DWORD)size, &count, NULL)) {
    return 0;
  }
  errno = EAGAIN;
  return count == 0 ? -1 : (ptrdiff_t)count;
}

bool rzw_outlet_watch(int outlet, rzw_on_ready *on_ready, void *subject) {
  (void)outlet;
  (void)on_ready;
  (void)subject;
  return false;
}
