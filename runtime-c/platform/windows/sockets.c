/* A socket's descriptor is its handle, of which only 32 bits count. */
#include "../hosted/sockets/system.h"
#include "input.h"
#include "win32.h"

enum { RZW_MOST_SENT_AT_ONCE = 256 * 1024 };

int rzw_tcp_checked(int result) {
  if (result < 0) {
    errno = rzw_errno_of((DWORD)WSAGetLastError());
  }
  return result;
}

int rzw_tcp_open(int family, size_t wanted_descriptors) {
  static bool has_started;
  (void)wanted_descriptors;
  if (!has_started) {
    WSADATA unused;
    has_started = WSAStartup(MAKEWORD(2, 2), &unused) == 0;
  }
  return rzw_tcp_checked((int)socket(family, SOCK_STREAM, 0));
}

static void rzw_tcp_turn_on(int descriptor, int level, int option) {
  setsockopt((SOCKET)descriptor, level, option, (const char *)&(BOOL){TRUE}, sizeof(BOOL));
}

void rzw_tcp_prepare(int descriptor) {
  ioctlsocket((SOCKET)descriptor, FIONBIO, &(u_long){1});
  SetHandleInformation((HANDLE)(intptr_t)descriptor, HANDLE_FLAG_INHERIT, 0);
  rzw_tcp_turn_on(descriptor, IPPROTO_TCP, TCP_NODELAY);
}

/* Here `SO_REUSEADDR` would share a port that is in use, and a port that was needs no option. */
bool rzw_tcp_listen(int descriptor, const struct sockaddr *address, socklen_t size, int backlog) {
  (void)backlog;
  return rzw_tcp_checked(bind((SOCKET)descriptor, address, size)) == 0 &&
         rzw_tcp_checked(listen((SOCKET)descriptor, SOMAXCONN)) == 0;
}

bool rzw_tcp_connect(int descriptor, const struct sockaddr *address, socklen_t size) {
  return rzw_tcp_checked(connect((SOCKET)descriptor, address, size)) == 0 || errno == EAGAIN;
}

int rzw_tcp_outcome(int descriptor) {
  DWORD code = 0;
  getsockopt((SOCKET)descriptor, SOL_SOCKET, SO_ERROR, (char *)&code, &(int){sizeof code});
  return code == 0 ? 0 : rzw_errno_of(code);
}

/* Windows takes all of a write or none, however large. Pieces let a slow reader be noticed. */
ptrdiff_t rzw_tcp_send(int descriptor, const char *bytes, size_t size) {
  int count = size < RZW_MOST_SENT_AT_ONCE ? (int)size : RZW_MOST_SENT_AT_ONCE;
  return rzw_tcp_checked(send((SOCKET)descriptor, bytes, count, 0));
}

size_t rzw_tcp_unacknowledged(int descriptor) {
  (void)descriptor;
  return 0;
}

ptrdiff_t rzw_receive(int descriptor, char *bytes, size_t size) {
  if (descriptor == RZW_STDIN) {
    return (ptrdiff_t)rzw_stdin_take(bytes, size);
  }
  return rzw_tcp_checked(recv((SOCKET)descriptor, bytes, (int)size, 0));
}

void rzw_hang_up(int descriptor) {
  closesocket((SOCKET)descriptor);
}
