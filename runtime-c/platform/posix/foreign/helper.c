#include "../../hosted/foreign/helper.h"

#include "../../hosted/foreign/bell.h"
#include "../../hosted/foreign/queue.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>

void rzf_helper_prepare(void) {
  signal(SIGINT, SIG_IGN);
  signal(SIGPIPE, SIG_IGN);
  fcntl(RZF_SOCKET, F_SETFD, FD_CLOEXEC);
  fcntl(RZF_SOCKET, F_SETFL, fcntl(RZF_SOCKET, F_GETFL) & ~O_NONBLOCK);
}

bool rzf_wait_for_either(void) {
  struct pollfd watched[] = {{.fd = RZF_SOCKET, .events = POLLIN},
                             {.fd = rzf_queue_watch(), .events = POLLIN}};
  poll(watched, 2, rzf_queue_is_ready() ? 0 : -1);
  if (watched[1].revents != 0) {
    rzf_bell_silence();
  }
  return watched[0].revents != 0;
}
