#include "board.h"

#include "../hosted/system.h"
#include "registers.h"

#include <errno.h>

/* A serial line has no end, so a byte stands for it. `cbackend/targets/runners/qemu.ts` sends
 * these. */
enum { RZ_END_OF_INPUT = 0x04, RZ_TAKE_NEXT_AS_IT_IS = 0x10 };

/* C may send an event from an interrupt just before a wait, so none is long. */
enum { RZ_LONGEST_WAIT_MS = 20 };

static struct {
  uint32_t last_count;
  int64_t milliseconds;
  bool is_quoting;
  bool has_input_ended;
} rz_board;

void rz_board_start(void) {
  RZ_COUNTER_PRESCALE = RZ_CYCLES_PER_MS - 1;
  rz_board.last_count = RZ_COUNTER;
  RZ_UART_DIVIDER = RZ_UART_115200_BAUD;
  RZ_UART_CONTROL = RZ_UART_RECEIVES;
  /* QEMU looks for input again only after a read. */
  (void)RZ_UART_DATA;
}

/* The counter wraps after 49 days, and the event loop reads it far more often. */
int64_t rz_platform_nanoseconds(void) {
  uint32_t count = RZ_COUNTER;
  rz_board.milliseconds += count - rz_board.last_count;
  rz_board.last_count = count;
  return rz_board.milliseconds * 1000000;
}

static bool rz_board_has_input(void) {
  return rz_board.has_input_ended || (RZ_UART_STATE & RZ_UART_HAS_BYTE) != 0;
}

ptrdiff_t rzw_receive(int descriptor, char *bytes, size_t size) {
  (void)descriptor;
  size_t count = 0;
  while (count < size && !rz_board.has_input_ended && rz_board_has_input()) {
    char byte = (char)RZ_UART_DATA;
    if (rz_board.is_quoting) {
      rz_board.is_quoting = false;
      bytes[count++] = byte;
    } else if (byte == RZ_TAKE_NEXT_AS_IT_IS) {
      rz_board.is_quoting = true;
    } else if (byte == RZ_END_OF_INPUT) {
      rz_board.has_input_ended = true;
    } else {
      /* A terminal sends a carriage return for Enter. */
      bytes[count++] = byte == '\r' ? '\n' : byte;
    }
  }
  errno = EAGAIN;
  return count > 0 || rz_board.has_input_ended ? (ptrdiff_t)count : -1;
}

/* An interrupt ends `wfi` even while it is masked. Ours are cleared before the mask is lifted, so
 * they need no handlers. */
static void rz_board_doze(int milliseconds, bool wants_input) {
  __asm__ volatile("cpsid i" : : : "memory");
  RZ_SYSTICK_RELOAD = (uint32_t)milliseconds * RZ_CYCLES_PER_MS;
  RZ_SYSTICK_VALUE = 0;
  RZ_SYSTICK_CONTROL = RZ_SYSTICK_RUNS;
  RZ_UART_INTERRUPTS = RZ_UART_HAS_BYTE;
  RZ_IRQ_UNPEND = RZ_UART_IRQ;
  RZ_IRQ_ENABLE = wants_input ? RZ_UART_IRQ : 0;
  if (!wants_input || !rz_board_has_input()) {
    __asm__ volatile("wfi");
  }
  RZ_IRQ_DISABLE = RZ_UART_IRQ;
  RZ_SYSTICK_CONTROL = 0;
  RZ_INTERRUPT_STATE = RZ_SYSTICK_UNPEND;
  __asm__ volatile("cpsie i" : : : "memory");
}

void rzw_wait(rzw_awaited *awaited, size_t count, int timeout_ms) {
  rzw_awaited *input = NULL;
  for (size_t index = 0; index < count; index++) {
    if (awaited[index].descriptor == RZW_STDIN) {
      input = &awaited[index];
    }
  }
  if (timeout_ms != 0) {
    bool is_long = timeout_ms < 0 || timeout_ms > RZ_LONGEST_WAIT_MS;
    rz_board_doze(is_long ? RZ_LONGEST_WAIT_MS : timeout_ms, input != NULL);
  }
  if (input != NULL) {
    input->is_ready = rz_board_has_input();
  }
}
