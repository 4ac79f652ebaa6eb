#include "endpoint.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { RZW_BACKLOG = 4096, RZW_MOST_DESCRIPTORS = 1 << 20 };

typedef union {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
} rzw_endpoint;

/* Returns the size of the address, or 0 if there is no such address. */
static socklen_t rzw_endpoint_parse(const char *host, size_t size, int64_t port,
                                    rzw_endpoint *endpoint) {
  char text[INET6_ADDRSTRLEN] = {0};
  if (size >= sizeof text || memchr(host, 0, size) != NULL || port < 0 || port > UINT16_MAX) {
    return 0;
  }
  memcpy(text, host, size);
  const char *numeric = strcmp(text, "localhost") == 0 ? "127.0.0.1" : text;
  endpoint->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
  if (inet_pton(AF_INET, numeric, &endpoint->v4.sin_addr) == 1) {
    return sizeof endpoint->v4;
  }
  endpoint->v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons((uint16_t)port)};
  return inet_pton(AF_INET6, numeric, &endpoint->v6.sin6_addr) == 1 ? sizeof endpoint->v6 : 0;
}

static int rzw_endpoint_port(const rzw_endpoint *endpoint) {
  return ntohs(endpoint->any.sa_family == AF_INET ? endpoint->v4.sin_port : endpoint->v6.sin6_port);
}

/* The usual soft limit is about a thousand. Some systems refuse a value below their hard limit. */
static void rzw_allow_many_descriptors(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) {
    return;
  }
  rlim_t present = limit.rlim_cur;
  limit.rlim_cur = limit.rlim_max < RZW_MOST_DESCRIPTORS ? limit.rlim_max : RZW_MOST_DESCRIPTORS;
  while (limit.rlim_cur > present && setrlimit(RLIMIT_NOFILE, &limit) != 0) {
    limit.rlim_cur /= 2;
  }
}

static int rzw_endpoint_prepare(int descriptor) {
  if (descriptor < 0) {
    return -errno;
  }
  rzw_set_nonblocking(descriptor);
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  return descriptor;
}

static bool rzw_start_listening(int descriptor, const struct sockaddr *address, socklen_t size) {
  return setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
         bind(descriptor, address, size) == 0 && listen(descriptor, RZW_BACKLOG) == 0;
}

static bool rzw_start_connecting(int descriptor, const struct sockaddr *address, socklen_t size) {
  return connect(descriptor, address, size) == 0 || errno == EINPROGRESS || errno == EINTR;
}

static int rzw_endpoint_open(const char *host, size_t size, int64_t port,
                             bool (*start)(int, const struct sockaddr *, socklen_t)) {
  rzw_endpoint endpoint;
  socklen_t address_size = rzw_endpoint_parse(host, size, port, &endpoint);
  if (address_size == 0) {
    return -EINVAL;
  }
  rzw_allow_many_descriptors();
  int descriptor = rzw_endpoint_prepare(socket(endpoint.any.sa_family, SOCK_STREAM, 0));
  if (descriptor < 0 || start(descriptor, &endpoint.any, address_size)) {
    return descriptor;
  }
  int error = errno;
  close(descriptor);
  return -error;
}

int rzw_endpoint_listen(const char *host, size_t size, int64_t port) {
  return rzw_endpoint_open(host, size, port, rzw_start_listening);
}

int rzw_endpoint_connect(const char *host, size_t size, int64_t port) {
  return port == 0 ? -EINVAL : rzw_endpoint_open(host, size, port, rzw_start_connecting);
}

int rzw_endpoint_accept(int listener, int *peer_port) {
  rzw_endpoint endpoint = {0};
  socklen_t size = sizeof endpoint;
  int descriptor = rzw_endpoint_prepare(accept(listener, &endpoint.any, &size));
  *peer_port = rzw_endpoint_port(&endpoint);
  return descriptor;
}

const char *rzw_endpoint_address(int descriptor, bool is_local) {
  static char text[INET6_ADDRSTRLEN + sizeof " 65535"];
  rzw_endpoint endpoint = {0};
  socklen_t size = sizeof endpoint;
  if ((is_local ? getsockname(descriptor, &endpoint.any, &size)
                : getpeername(descriptor, &endpoint.any, &size)) != 0) {
    return "";
  }
  int family = endpoint.any.sa_family;
  void *address = family == AF_INET ? (void *)&endpoint.v4.sin_addr : &endpoint.v6.sin6_addr;
  char host[INET6_ADDRSTRLEN] = "";
  inet_ntop(family, address, host, sizeof host);
  snprintf(text, sizeof text, "%s %hu", host, (unsigned short)rzw_endpoint_port(&endpoint));
  return text;
}

const char *rzw_endpoint_error_code(int error) {
  static const struct {
    int error;
    const char *code;
  } codes[] = {
      {EACCES, "EACCES"},
      {EADDRINUSE, "EADDRINUSE"},
      {EADDRNOTAVAIL, "EADDRNOTAVAIL"},
      {EAFNOSUPPORT, "EADDRNOTAVAIL"},
      {ECONNREFUSED, "ECONNREFUSED"},
      {ECONNRESET, "ECONNRESET"},
      {EPIPE, "ECONNRESET"},
      {ENOTCONN, "ECONNRESET"},
      {EHOSTUNREACH, "EHOSTUNREACH"},
      {ENETUNREACH, "EHOSTUNREACH"},
      {EINVAL, "EINVAL"},
      {EMFILE, "EMFILE"},
      {ENFILE, "EMFILE"},
      {EMSGSIZE, "EMSGSIZE"},
      {ENOBUFS, "ENOBUFS"},
      {ETIMEDOUT, "ETIMEDOUT"},
  };
  for (size_t index = 0; index < sizeof codes / sizeof *codes; index++) {
    if (codes[index].error == error) {
      return codes[index].code;
    }
  }
  return "EIO";
}
