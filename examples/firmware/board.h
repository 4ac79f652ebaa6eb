/* The hardware of a BBC micro:bit, whose processor is an nRF51822. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts the timer and the UART, with their interrupts. */
void board_start(void);

/* Sleeps until a key has come or the timer has ticked. */
void board_wait(void);

/* The milliseconds that the timer has counted since the last call. */
uint32_t board_take_time(void);

/* The oldest byte that the UART has received, or -1. */
int board_take_key(void);
void board_put(char byte);

/* Under QEMU's `-no-reboot`, this ends the emulator. */
_Noreturn void board_reset(void);

void board_timer_interrupt(void);
void board_uart_interrupt(void);

/* What the Rizzo program calls. The temperature is in tenths of a degree. */
int read_temperature(void);
void set_heater(bool is_on);

#endif
