#include "../hosted/interrupt.h"

#include "../../world/scripts/record.h"
#include "../hosted/base.h"
#include "../hosted/output.h"
#include "../hosted/sockets/connect.h"
#include "../hosted/terminal.h"

#include <errno.h>
#include <sys/time.h>
#include <unistd.h>

enum { RZW_GRACE_MICROSECONDS = RZW_GRACE_MS * 1000 };

volatile sig_atomic_t rzw_interruption;
static volatile sig_atomic_t rzw_grace_is_over;
static volatile sig_atomic_t rzw_wake_writer = -1;
static int rzw_wake_reader = -1;

/* No handler blocks its own signal: one that is stuck in a write must be interruptible.
 * A stopped job that is killed is continued too, and must learn of the former first. */
static void rzw_handle(int number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_NODEFER};
  sigemptyset(&action.sa_mask);
  sigaddset(&action.sa_mask, SIGCONT);
  sigaction(number, &action, NULL);
}

static _Noreturn void rzw_die_of_interruption(void) {
  rzw_handle(rzw_interruption, SIG_DFL);
  raise(rzw_interruption);
  _exit(128 + rzw_interruption);
}

/* The first alarm saves what can be saved; the second gives up on a reader that does not read. */
static void rzw_on_alarm(int number) {
  (void)number;
  if (!rzw_grace_is_over) {
    rzw_grace_is_over = true;
    rzw_terminal_restore();
    rzw_record_finish();
    rzw_output_finish();
    rzw_connect_rescue();
  }
  rzw_die_of_interruption();
}

void rzw_interrupt_prolong(void) {
  if (rzw_interruption != 0) {
    struct timeval grace = {.tv_usec = RZW_GRACE_MICROSECONDS};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_interval = grace, .it_value = grace}, NULL);
  }
}

static void rzw_on_interruption(int number) {
  if (rzw_interruption != 0) {
    return;
  }
  int saved_errno = errno;
  rzw_interruption = number;
  rzw_handle(SIGALRM, rzw_on_alarm);
  rzw_interrupt_prolong();
  if (rzw_wake_writer >= 0) {
    rzw_write_all(rzw_wake_writer, "", 1);
  }
  errno = saved_errno;
}

void rzw_interrupt_start(void) {
  static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
  for (size_t index = 0; index < sizeof endings / sizeof *endings; index++) {
    struct sigaction inherited;
    sigaction(endings[index], NULL, &inherited);
    if (inherited.sa_handler != SIG_IGN) {
      rzw_handle(endings[index], rzw_on_interruption);
    }
  }
  rzw_handle(SIGPIPE, SIG_IGN);
}

int rzw_interrupt_descriptor(void) {
  if (rzw_wake_reader < 0) {
    int ends[2];
    if (pipe(ends) != 0) {
      rzw_fail(RZW_STATUS_RUNTIME_ERROR, "cannot wait for events: %s", rzw_describe_error(errno));
    }
    rzw_wake_reader = ends[0];
    rzw_wake_writer = ends[1];
  }
  return rzw_wake_reader;
}

void rzw_interrupt_stop(void) {
  if (rzw_interruption != 0) {
    rzw_die_of_interruption();
  }
  if (rzw_wake_reader < 0) {
    return;
  }
  int writer = rzw_wake_writer;
  rzw_wake_writer = -1;
  close(writer);
  close(rzw_wake_reader);
  rzw_wake_reader = -1;
}
