#include "../../hosted/foreign/helper.h"

#include "../../hosted/foreign/bell.h"
#include "../../hosted/foreign/queue.h"

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>

static BOOL WINAPI rzf_ignore_interruption(DWORD kind) {
  (void)kind;
  return TRUE;
}

void rzf_helper_prepare(void) {
  SetConsoleCtrlHandler(rzf_ignore_interruption, TRUE);
  SetHandleInformation((HANDLE)_get_osfhandle(RZF_SOCKET), HANDLE_FLAG_INHERIT, 0);
  _setmode(RZF_SOCKET, _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
  _setmode(_fileno(stderr), _O_BINARY);
}

/* Such a pipe cannot be waited for together with anything else, so both are looked at in turn. */
bool rzf_wait_for_either(void) {
  DWORD size = 0;
  if (!PeekNamedPipe((HANDLE)_get_osfhandle(RZF_SOCKET), NULL, 0, NULL, &size, NULL) || size > 0) {
    return true;
  }
  if (!rzf_queue_is_ready()) {
    Sleep(1);
  }
  return false;
}

/* The queue is never watched here, so its bell has nothing to do. */
int rzf_bell_descriptor(void) {
  return -1;
}

void rzf_bell_ring(void) {
}
