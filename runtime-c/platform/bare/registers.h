/* The registers that are used, of the Cortex-M3 and of the MPS2 board with the AN385 image. */
#ifndef RZ_BARE_REGISTERS_H
#define RZ_BARE_REGISTERS_H

#include <stdint.h>

#define RZ_REGISTER(address) (*(volatile uint32_t *)(address))

#define RZ_SYSTICK_CONTROL RZ_REGISTER(0xe000e010)
#define RZ_SYSTICK_RELOAD RZ_REGISTER(0xe000e014)
#define RZ_SYSTICK_VALUE RZ_REGISTER(0xe000e018)
#define RZ_IRQ_ENABLE RZ_REGISTER(0xe000e100)
#define RZ_IRQ_DISABLE RZ_REGISTER(0xe000e180)
#define RZ_IRQ_UNPEND RZ_REGISTER(0xe000e280)
#define RZ_INTERRUPT_STATE RZ_REGISTER(0xe000ed04)
#define RZ_FAULT_STATUS RZ_REGISTER(0xe000ed28)
#define RZ_MPU_CONTROL RZ_REGISTER(0xe000ed94)
#define RZ_MPU_BASE RZ_REGISTER(0xe000ed9c)
#define RZ_MPU_ATTRIBUTES RZ_REGISTER(0xe000eda0)

#define RZ_UART_DATA RZ_REGISTER(0x40004000)
#define RZ_UART_STATE RZ_REGISTER(0x40004004)
#define RZ_UART_CONTROL RZ_REGISTER(0x40004008)
#define RZ_UART_INTERRUPTS RZ_REGISTER(0x4000400c)
#define RZ_UART_DIVIDER RZ_REGISTER(0x40004010)

/* The counter goes up each time that the prescaler has counted its cycles. */
#define RZ_COUNTER RZ_REGISTER(0x40028018)
#define RZ_COUNTER_PRESCALE RZ_REGISTER(0x4002801c)

enum {
  RZ_CYCLES_PER_MS = 25000,

  RZ_SYSTICK_RUNS = 7, /* in its control: on, with its interrupt, by the processor's clock */
  RZ_SYSTICK_UNPEND = 1 << 25, /* in the interrupt state */
  RZ_MEMORY_FAULTS = 0xff,     /* in the fault status: those that the MPU raises */

  RZ_MPU_GUARDS = 5,          /* in its control: on, and what no region covers is allowed */
  RZ_MPU_FIRST_REGION = 0x10, /* in a base */
  RZ_MPU_REGION_ON = 1,       /* in the attributes; with no other, nothing may touch the region */

  RZ_UART_IRQ = 1 << 0,
  RZ_UART_HAS_BYTE = 1 << 1, /* in its state, and in its interrupts */
  RZ_UART_RECEIVES = 0xa,    /* in its control: the receiver and its interrupt */
  RZ_UART_115200_BAUD = 217,
};

#endif
