#include "../hosted/terminal.h"

#include "../hosted/interrupt.h"
#include "../hosted/output.h"

#include <errno.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

static struct {
  volatile sig_atomic_t is_taken;
  volatile sig_atomic_t is_lent; /* to the shell, which may have set modes of its own */
  struct termios original;
} rzw_terminal;

static void rzw_terminal_unbuffer(void) {
  struct termios mode = rzw_terminal.original;
  mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
  mode.c_iflag &= ~(tcflag_t)(ICRNL | IXON);
  mode.c_cc[VMIN] = 1;
  mode.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

/* If our parent ended first, we are in the background, where SIGTTOU would stop us. */
static void rzw_terminal_reset_mode(void) {
  if (!rzw_terminal.is_taken || rzw_terminal.is_lent) {
    return;
  }
  struct sigaction previous;
  sigaction(SIGTTOU, &(struct sigaction){.sa_handler = SIG_IGN}, &previous);
  tcsetattr(STDIN_FILENO, TCSANOW, &rzw_terminal.original);
  sigaction(SIGTTOU, &previous, NULL);
}

void rzw_terminal_restore(void) {
  rzw_terminal_reset_mode();
  rzw_terminal.is_taken = false;
}

static bool rzw_is_in_background(void) {
  pid_t foreground = tcgetpgrp(STDIN_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

/* After any stop the shell has set its own modes. In the background we stop until `fg`, which
 * does not tell a job that is running. */
static void rzw_on_continue(int number) {
  (void)number;
  if (rzw_interruption != 0) {
    return;
  }
  int saved_errno = errno;
  if (rzw_terminal.is_taken && rzw_is_in_background()) {
    kill(0, SIGTTOU);
  } else {
    if (rzw_terminal.is_taken) {
      rzw_terminal_unbuffer();
    }
    rzw_terminal.is_lent = false;
    rzw_output_lend_cursor(false);
  }
  errno = saved_errno;
}

/* The signal is blocked in its handler, so one from the terminal and one that `rizzo run` passes
 * on make a single stop. */
static void rzw_stop_by(int number) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  struct sigaction handler;
  sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, &handler);
  raise(number);
  pthread_sigmask(SIG_UNBLOCK, &only, NULL);
  sigaction(number, &handler, NULL);
}

/* Ctrl-Z: the shell gets its terminal back until the program is continued. */
static void rzw_on_suspend(int number) {
  int saved_errno = errno;
  rzw_terminal_reset_mode();
  rzw_terminal.is_lent = true;
  rzw_output_lend_cursor(true);
  rzw_stop_by(number);
  /* Without a shell to continue it, a process is not stopped, and gets no SIGCONT. */
  raise(SIGCONT);
  errno = saved_errno;
}

bool rzw_terminal_take(void) {
  /* In the background this waits for `fg`, so that we never take the shell's modes for ours. */
  tcdrain(STDIN_FILENO);
  if (tcgetattr(STDIN_FILENO, &rzw_terminal.original) != 0) {
    return false;
  }
  struct sigaction action = {.sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaddset(&action.sa_mask, SIGTSTP);
  sigaddset(&action.sa_mask, SIGCONT);
  action.sa_handler = rzw_on_suspend;
  sigaction(SIGTSTP, &action, NULL);
  action.sa_handler = rzw_on_continue;
  sigaction(SIGCONT, &action, NULL);
  rzw_terminal.is_taken = true;
  rzw_terminal_unbuffer();
  return true;
}
