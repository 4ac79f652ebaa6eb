#include "wait.h"

#include "../hosted/foreign/bell.h"
#include "../hosted/sockets/loopback.h"
#include "input.h"
#include "win32.h"

#include <stdatomic.h>

/* How long a flag may go unseen if the system refuses us the means to be woken. */
enum { RZW_UNWOKEN_WAIT_MS = 10 };

/* Raising a flag sets the event and sends a byte to the socket, once these exist. */
static struct {
  atomic_bool is_raised[RZW_FLAGS];
  _Atomic(HANDLE) event;
  _Atomic(SOCKET) socket;
} rzw_flags;

void rzw_flag_raise(int flag) {
  rzw_flags.is_raised[flag] = true;
  if (rzw_flags.event != NULL) {
    SetEvent(rzw_flags.event);
  }
  if (rzw_flags.socket != 0) {
    send(rzw_flags.socket, "", 1, 0);
  }
}

void rzw_flag_lower(int flag) {
  rzw_flags.is_raised[flag] = false;
}

/* A socket on the loopback address that is connected to itself, so it hears nobody else. */
static SOCKET rzw_open_waking_socket(void) {
  struct sockaddr_in loopback = rzw_loopback_address(0);
  struct sockaddr *address = (struct sockaddr *)&loopback;
  int size = sizeof loopback;
  SOCKET waking =
      WSASocketW(AF_INET, SOCK_DGRAM, 0, NULL, 0, WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
  if (waking == INVALID_SOCKET) {
    return 0;
  }
  if (bind(waking, address, size) != 0 || getsockname(waking, address, &size) != 0 ||
      connect(waking, address, size) != 0 || ioctlsocket(waking, FIONBIO, &(u_long){1}) != 0) {
    closesocket(waking);
    return 0;
  }
  return waking;
}

/* Returns whether any is raised. */
static bool rzw_look_at_flags(rzw_awaited *awaited, size_t count) {
  bool any = false;
  for (rzw_awaited *each = awaited; each < awaited + count; each++) {
    if (each->descriptor >= 0 && each->descriptor < RZW_FLAGS) {
      each->is_ready = rzw_flags.is_raised[each->descriptor];
      any |= each->is_ready;
    }
  }
  return any;
}

static void rzw_wait_for_flags(rzw_awaited *awaited, size_t count, int timeout_ms) {
  if (rzw_flags.event == NULL) {
    rzw_flags.event = CreateEventW(NULL, FALSE, FALSE, NULL);
  }
  if (!rzw_look_at_flags(awaited, count) && timeout_ms != 0 &&
      WaitForSingleObject(rzw_flags.event, timeout_ms < 0 ? INFINITE : (DWORD)timeout_ms) ==
          WAIT_FAILED) {
    rzw_sleep(RZW_UNWOKEN_WAIT_MS);
  }
}

static void rzw_wait_for_sockets(rzw_awaited *awaited, size_t count, int timeout_ms) {
  if (rzw_flags.socket == 0) {
    rzw_flags.socket = rzw_open_waking_socket();
  }
  WSAPOLLFD sockets[count + 1];
  ULONG size = 0;
  for (const rzw_awaited *each = awaited; each < awaited + count; each++) {
    if (each->descriptor >= RZW_FLAGS) {
      int reads = each->events & RZW_READABLE ? POLLRDNORM : 0;
      int writes = each->events & RZW_WRITABLE ? POLLWRNORM : 0;
      sockets[size++] = (WSAPOLLFD){(SOCKET)each->descriptor, (SHORT)(reads | writes), 0};
    }
  }
  sockets[size] = (WSAPOLLFD){rzw_flags.socket, POLLRDNORM, 0};
  bool can_be_woken = rzw_flags.socket != 0;
  if (rzw_look_at_flags(awaited, count)) {
    timeout_ms = 0;
  } else if (!can_be_woken && (timeout_ms < 0 || timeout_ms > RZW_UNWOKEN_WAIT_MS)) {
    timeout_ms = RZW_UNWOKEN_WAIT_MS;
  }
  if (WSAPoll(sockets, size + can_be_woken, timeout_ms) <= 0) {
    return;
  }
  while (sockets[size].revents != 0 && recv(rzw_flags.socket, &(char){0}, 1, 0) > 0) {
  }
  const WSAPOLLFD *polled = sockets;
  for (rzw_awaited *each = awaited; each < awaited + count; each++) {
    if (each->descriptor >= RZW_FLAGS) {
      each->is_ready = polled++->revents != 0;
    }
  }
}

void rzw_wait(rzw_awaited *awaited, size_t count, int timeout_ms) {
  bool has_sockets = false;
  for (const rzw_awaited *each = awaited; each < awaited + count; each++) {
    has_sockets |= each->descriptor >= RZW_FLAGS;
    if (each->descriptor == RZW_INPUT_FLAG) {
      rzw_stdin_request();
    }
  }
  if (has_sockets) {
    rzw_wait_for_sockets(awaited, count, timeout_ms);
  } else {
    rzw_wait_for_flags(awaited, count, timeout_ms);
  }
  rzw_look_at_flags(awaited, count);
}

void rzw_sleep(int milliseconds) {
  Sleep((DWORD)milliseconds);
}

int rzf_bell_descriptor(void) {
  return RZW_BELL_FLAG;
}

void rzf_bell_ring(void) {
  rzw_flag_raise(RZW_BELL_FLAG);
}

void rzf_bell_silence(void) {
  rzw_flag_lower(RZW_BELL_FLAG);
}
