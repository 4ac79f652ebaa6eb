/* Preloaded, this refuses every descriptor as macOS's `poll` refuses a device. It also uses up the
 * descriptors that one `fd_set` can hold. */
#include <sys/resource.h>
#include <sys/select.h>
#include <unistd.h>

#define poll declared_poll
#include <poll.h>
#undef poll

int poll(struct pollfd *descriptors, nfds_t count, int timeout_ms) {
  (void)timeout_ms;
  for (nfds_t index = 0; index < count; index++) {
    descriptors[index].revents = POLLNVAL;
  }
  return (int)count;
}

__attribute__((constructor)) static void use_low_descriptors(void) {
  struct rlimit limit;
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
  while (limit.rlim_max > 2 * FD_SETSIZE && dup(STDERR_FILENO) < FD_SETSIZE) {
    continue;
  }
}
