#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART(offset) REGISTER(0x40002000 + (offset))
#define TIMER(offset) REGISTER(0x40008000 + (offset))
#define GPIO(offset) REGISTER(0x50000000 + (offset))
#define INTERRUPT_ENABLE REGISTER(0xe000e100)
#define RESET_CONTROL REGISTER(0xe000ed0c)

enum {
  UART_START_RX = 0x000,
  UART_START_TX = 0x008,
  UART_RX_READY = 0x108,
  UART_TX_READY = 0x11c,
  UART_INTERRUPTS = 0x304,
  UART_ENABLE = 0x500,
  UART_TX_PIN = 0x50c,
  UART_RX_PIN = 0x514,
  UART_RX_DATA = 0x518,
  UART_TX_DATA = 0x51c,
  UART_BAUD_RATE = 0x524,

  TIMER_START = 0x000,
  TIMER_MATCHED = 0x140,
  TIMER_SHORTCUTS = 0x200,
  TIMER_INTERRUPTS = 0x304,
  TIMER_PRESCALER = 0x510,
  TIMER_COMPARE = 0x540,

  GPIO_SET = 0x508,
  GPIO_CLEAR = 0x50c,
  GPIO_MAKE_OUTPUT = 0x518,
};

enum { UART_IRQ = 2, TIMER_IRQ = 8, HEATER_PIN = 3, TICK_MS = 10, KEY_ROOM = 16 };

/* An interrupt writes the first of each pair, and the main loop the second. So neither locks. */
static volatile uint32_t time_counted;
static uint32_t time_taken;
static volatile uint8_t keys_received;
static volatile uint8_t keys_taken;
static volatile uint8_t keys[KEY_ROOM];

void board_start(void) {
  GPIO(GPIO_MAKE_OUTPUT) = 1 << HEATER_PIN;

  UART(UART_TX_PIN) = 24;
  UART(UART_RX_PIN) = 25;
  UART(UART_BAUD_RATE) = 0x01d7e000; /* 115,200 */
  UART(UART_ENABLE) = 4;
  UART(UART_INTERRUPTS) = 1 << 2; /* when a byte is ready */
  UART(UART_START_RX) = 1;
  UART(UART_START_TX) = 1;

  TIMER(TIMER_PRESCALER) = 4; /* 1 MHz */
  TIMER(TIMER_COMPARE) = 1000 * TICK_MS;
  TIMER(TIMER_SHORTCUTS) = 1;        /* a match clears the count */
  TIMER(TIMER_INTERRUPTS) = 1 << 16; /* on a match */
  TIMER(TIMER_START) = 1;

  INTERRUPT_ENABLE = 1 << UART_IRQ | 1 << TIMER_IRQ;
}

void board_timer_interrupt(void) {
  TIMER(TIMER_MATCHED) = 0;
  (void)TIMER(TIMER_MATCHED); /* the write must land before the handler returns */
  time_counted += TICK_MS;
}

/* A key that finds no room is dropped. */
void board_uart_interrupt(void) {
  while (UART(UART_RX_READY) != 0) {
    UART(UART_RX_READY) = 0;
    uint8_t key = (uint8_t)UART(UART_RX_DATA);
    if ((uint8_t)(keys_received - keys_taken) < KEY_ROOM) {
      keys[keys_received % KEY_ROOM] = key;
      keys_received++;
    }
  }
}

/* A masked interrupt still ends the sleep, so none slips in between the test and the sleep. */
void board_wait(void) {
  __asm__ volatile("cpsid i" ::: "memory");
  if (time_counted == time_taken && keys_received == keys_taken) {
    __asm__ volatile("wfi");
  }
  __asm__ volatile("cpsie i" ::: "memory");
}

uint32_t board_take_time(void) {
  uint32_t passed = time_counted - time_taken;
  time_taken += passed;
  return passed;
}

int board_take_key(void) {
  if (keys_received == keys_taken) {
    return -1;
  }
  uint8_t key = keys[keys_taken % KEY_ROOM];
  keys_taken++;
  return key;
}

void board_put(char byte) {
  UART(UART_TX_READY) = 0;
  UART(UART_TX_DATA) = (uint8_t)byte;
  while (UART(UART_TX_READY) == 0) {
  }
}

void board_reset(void) {
  RESET_CONTROL = 0x05fa0004;
  for (;;) {
  }
}

/* QEMU has no thermometer, so a model of a room stands in for one. */
static struct {
  bool is_heated;
  int temperature;
  uint32_t noise;
} room = {.temperature = 185};

void set_heater(bool is_on) {
  GPIO(is_on ? GPIO_SET : GPIO_CLEAR) = 1 << HEATER_PIN;
  room.is_heated = is_on;
}

int read_temperature(void) {
  room.temperature += room.is_heated ? 3 : -2;
  room.noise = room.noise * 1664525 + 1013904223;
  return room.temperature + (int)(room.noise >> 30) - 1;
}
