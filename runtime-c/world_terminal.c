#include "world_terminal.h"

#include "world_output.h"

#include <errno.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

static struct {
  volatile sig_atomic_t is_taken;
  struct termios original;
} rzw_terminal;

static void rzw_terminal_unbuffer(void) {
  struct termios mode = rzw_terminal.original;
  mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
  mode.c_iflag &= ~(tcflag_t)(ICRNL | IXON);
  mode.c_cc[VMIN] = 1;
  mode.c_cc[VTIME] = 0;
  rzw_terminal.is_taken = true;
  tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

/* If our parent stopped or ended first, we are in the background, where SIGTTOU would stop us. */
void rzw_terminal_restore(void) {
  if (!rzw_terminal.is_taken) {
    return;
  }
  struct sigaction previous;
  sigaction(SIGTTOU, &(struct sigaction){.sa_handler = SIG_IGN}, &previous);
  tcsetattr(STDIN_FILENO, TCSANOW, &rzw_terminal.original);
  sigaction(SIGTTOU, &previous, NULL);
  rzw_terminal.is_taken = false;
}

/* Ctrl-Z: the shell gets its terminal back until the program is continued. */
static void rzw_on_suspend(int number) {
  int saved_errno = errno;
  bool was_taken = rzw_terminal.is_taken;
  rzw_terminal_restore();
  rzw_output_lend_cursor(true);
  struct sigaction handler;
  sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, &handler);
  raise(number);
  sigaction(number, &handler, NULL);
  if (was_taken) {
    rzw_terminal_unbuffer();
  }
  rzw_output_lend_cursor(false);
  errno = saved_errno;
}

bool rzw_terminal_take(void) {
  if (tcgetattr(STDIN_FILENO, &rzw_terminal.original) != 0) {
    return false;
  }
  struct sigaction suspend = {.sa_handler = rzw_on_suspend, .sa_flags = SA_RESTART | SA_NODEFER};
  sigaction(SIGTSTP, &suspend, NULL);
  rzw_terminal_unbuffer();
  return true;
}
