/* The system tells of Ctrl-C, Ctrl-Break and a closed console on a new thread. If the step does not
 * end in time, that thread halts the program's and does what a signal handler would. */
#include "../hosted/interrupt.h"

#include "../../world/scripts/record.h"
#include "../hosted/output.h"
#include "../hosted/sockets/connect.h"
#include "console.h"
#include "process/thread.h"
#include "wait.h"
#include "win32.h"

#include <stdatomic.h>

enum { RZW_INTERRUPTED_STATUS = 128 + SIGINT };

volatile sig_atomic_t rzw_interruption;
static _Atomic uint64_t rzw_grace_began_at;

static _Noreturn void rzw_die_of_interruption(void) {
  rzw_console_restore();
  for (;;) {
    TerminateProcess(GetCurrentProcess(), RZW_INTERRUPTED_STATUS);
  }
}

static void rzw_wait_out(uint64_t grace_ms) {
  for (;;) {
    uint64_t end = rzw_grace_began_at + grace_ms;
    uint64_t time = rzw_monotonic_ms();
    if (time >= end) {
      return;
    }
    rzw_sleep((int)(end - time));
  }
}

/* Gives up on a reader that does not read, or on a lock that the halted thread holds. */
static DWORD WINAPI rzw_watch_rescue(void *unused) {
  (void)unused;
  rzw_wait_out(2 * RZW_GRACE_MS);
  rzw_die_of_interruption();
}

static BOOL WINAPI rzw_on_interruption(DWORD kind) {
  static atomic_flag is_handled = ATOMIC_FLAG_INIT;
  (void)kind;
  if (atomic_flag_test_and_set(&is_handled)) {
    Sleep(INFINITE);
  }
  rzw_interruption = SIGINT;
  rzw_interrupt_prolong();
  rzw_flag_raise(RZW_INTERRUPT_FLAG);
  CreateThread(NULL, 0, rzw_watch_rescue, NULL, 0, NULL);
  rzw_wait_out(RZW_GRACE_MS);
  rz_thread_halt();
  rzw_record_finish();
  rzw_output_finish();
  rzw_connect_rescue();
  rzw_die_of_interruption();
}

void rzw_interrupt_start(void) {
  SetConsoleCtrlHandler(rzw_on_interruption, TRUE);
}

int rzw_interrupt_descriptor(void) {
  return RZW_INTERRUPT_FLAG;
}

void rzw_interrupt_prolong(void) {
  rzw_grace_began_at = rzw_monotonic_ms();
}

void rzw_interrupt_stop(void) {
  if (rzw_interruption != 0) {
    rzw_die_of_interruption();
  }
}
