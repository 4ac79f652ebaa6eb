#include "endpoint.h"

#include "../sockets/system.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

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

static int rzw_endpoint_prepare(int descriptor) {
  if (descriptor < 0) {
    return -errno;
  }
  rzw_tcp_prepare(descriptor);
  return descriptor;
}

static bool rzw_start_listening(int descriptor, const struct sockaddr *address, socklen_t size) {
  return rzw_tcp_listen(descriptor, address, size, RZW_BACKLOG);
}

static int rzw_endpoint_open(const char *host, size_t size, int64_t port,
                             bool (*start)(int, const struct sockaddr *, socklen_t)) {
  rzw_endpoint endpoint;
  socklen_t address_size = rzw_endpoint_parse(host, size, port, &endpoint);
  if (address_size == 0) {
    return -EINVAL;
  }
  int descriptor = rzw_endpoint_prepare(rzw_tcp_open(endpoint.any.sa_family, RZW_MOST_DESCRIPTORS));
  if (descriptor < 0 || start(descriptor, &endpoint.any, address_size)) {
    return descriptor;
  }
  int error = errno;
  rzw_hang_up(descriptor);
  return -error;
}

int rzw_endpoint_listen(const char *host, size_t size, int64_t port) {
  return rzw_endpoint_open(host, size, port, rzw_start_listening);
}

int rzw_endpoint_connect(const char *host, size_t size, int64_t port) {
  return port == 0 ? -EINVAL : rzw_endpoint_open(host, size, port, rzw_tcp_connect);
}

int rzw_endpoint_accept(int listener, int *peer_port) {
  rzw_endpoint endpoint = {0};
  socklen_t size = sizeof endpoint;
  int descriptor =
      rzw_endpoint_prepare(rzw_tcp_checked((int)accept(listener, &endpoint.any, &size)));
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
