/* The board's devices: a clock, and the UART that is standard input. */
#ifndef RZ_BARE_BOARD_H
#define RZ_BARE_BOARD_H

void rz_board_start(void);

#endif
