/* From the reset to `main`, and the few functions that a C library would give. */
#include "startup.h"

#include "board.h"

/* `microbit.ld` places these. */
extern char stack_bottom[], stack_top[], data_start[], data_end[], data_image[], bss_end[];

enum { UNUSED_STACK = 0x5a };

void *memmove(void *target, const void *source, size_t size) {
  char *to = target;
  const char *from = source;
  for (size_t done = 0; done < size; done++) {
    size_t index = to < from ? done : size - 1 - done;
    to[index] = from[index];
  }
  return target;
}

void *memcpy(void *target, const void *source, size_t size) __attribute__((alias("memmove")));

void *memset(void *target, int byte, size_t size) {
  while (size > 0) {
    ((char *)target)[--size] = (char)byte;
  }
  return target;
}

void *memchr(const void *bytes, int byte, size_t size) {
  for (const unsigned char *next = bytes; size > 0; size--, next++) {
    if (*next == (unsigned char)byte) {
      return (void *)next;
    }
  }
  return NULL;
}

int memcmp(const void *left, const void *right, size_t size) {
  int difference = 0;
  for (size_t index = 0; index < size && difference == 0; index++) {
    difference = ((const unsigned char *)left)[index] - ((const unsigned char *)right)[index];
  }
  return difference;
}

size_t stack_size(void) {
  return (size_t)(stack_top - stack_bottom);
}

size_t stack_peak(void) {
  const char *deepest = stack_bottom;
  while (*deepest == UNUSED_STACK) {
    deepest++;
  }
  return (size_t)(stack_top - deepest);
}

void start(void) {
  enum { OWN_FRAMES = 64 };
  memcpy(data_start, data_image, (size_t)(data_end - data_start));
  memset(data_end, 0, (size_t)(bss_end - data_end));
  memset(stack_bottom, UNUSED_STACK, stack_size() - OWN_FRAMES);
  main();
  board_reset();
}

enum { SYSTEM_HANDLERS = 15 };

__attribute__((section(".vectors"), used)) static const struct {
  void *stack;
  void (*handlers[SYSTEM_HANDLERS + 9])(void);
} vectors = {
    stack_top,
    {
        start,
        board_reset, /* a non-maskable interrupt */
        board_reset, /* a fault */
        [SYSTEM_HANDLERS + 2] = board_uart_interrupt,
        [SYSTEM_HANDLERS + 8] = board_timer_interrupt,
    },
};
