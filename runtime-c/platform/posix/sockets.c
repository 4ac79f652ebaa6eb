#include "../hosted/sockets/system.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

/* The usual soft limit is about a thousand. Some systems refuse a value below their hard limit. */
static void rzw_allow_descriptors(size_t wanted) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) {
    return;
  }
  rlim_t present = limit.rlim_cur;
  limit.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
  while (limit.rlim_cur > present && setrlimit(RLIMIT_NOFILE, &limit) != 0) {
    limit.rlim_cur /= 2;
  }
}

int rzw_tcp_open(int family, size_t wanted_descriptors) {
  rzw_allow_descriptors(wanted_descriptors);
  return socket(family, SOCK_STREAM, 0);
}

int rzw_tcp_checked(int result) {
  return result;
}

void rzw_tcp_prepare(int descriptor) {
  fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK);
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
}

bool rzw_tcp_listen(int descriptor, const struct sockaddr *address, socklen_t size, int backlog) {
  return setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
         bind(descriptor, address, size) == 0 && listen(descriptor, backlog) == 0;
}

bool rzw_tcp_connect(int descriptor, const struct sockaddr *address, socklen_t size) {
  return connect(descriptor, address, size) == 0 || errno == EINPROGRESS || errno == EINTR;
}

int rzw_tcp_outcome(int descriptor) {
  int error = 0;
  getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
  return error;
}

ptrdiff_t rzw_tcp_send(int descriptor, const char *bytes, size_t size) {
  return write(descriptor, bytes, size);
}

/* The end of the stream counts as one byte. */
size_t rzw_tcp_unacknowledged(int descriptor) {
  int count = 0;
#ifdef __linux__
  ioctl(descriptor, TIOCOUTQ, &count);
#else
  (void)descriptor;
#endif
  return count > 1 ? (size_t)count - 1 : 0;
}
