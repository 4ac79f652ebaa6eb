/* From `main` to the run: the command line, the heap and the guard below the stack. The memory map
 * is in `cbackend/targets/cortex-m3.ts`. */
#include "../hosted/process/arguments.h"
#include "../hosted/process/stack.h"
#include "../hosted/system.h"
#include "board.h"
#include "registers.h"

#include <semihost.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  RZ_COMMAND_LINE_SIZE = 16 * 1024,
  RZ_LIBRARY_HEADROOM = 16 * 1024,
  RZ_WORLD_RESERVE = 512 * 1024, /* of the heap, for scripts and buffers */
  RZ_GUARD_BITS = 28,            /* 256 MiB, so that no frame steps over it */
  RZ_FAULT_EXIT_STATUS = 139,    /* as a shell reports a segmentation fault */
};

extern char __heap_start[], __heap_end[], rz_stack_bottom[];

size_t rz_platform_memory_budget(void) {
  return (size_t)(__heap_end - __heap_start) - RZ_WORLD_RESERVE;
}

__attribute__((used)) static _Noreturn void rz_on_fault(void) {
  uint32_t status = RZ_FAULT_STATUS;
  if ((status & RZ_MEMORY_FAULTS) != 0) {
    rz_fail_stack_overflow();
  }
  fprintf(stderr, "rizzo: error: the processor took a fault, with CFSR %#lx\n",
          (unsigned long)status);
  _Exit(RZ_FAULT_EXIT_STATUS);
}

/* Picolibc's vector table names this. The run is over, so the whole stack is free again. */
__attribute__((naked)) void arm_hardfault_isr(void) {
  __asm__("ldr r0, =__stack\n"
          "mov sp, r0\n"
          "b rz_on_fault\n"
          ".ltorg");
}

void rz_stack_run(void (*body)(uintptr_t limit)) {
  RZ_MPU_BASE = ((uintptr_t)rz_stack_bottom - (1u << RZ_GUARD_BITS)) | RZ_MPU_FIRST_REGION;
  RZ_MPU_ATTRIBUTES = (RZ_GUARD_BITS - 1) << 1 | RZ_MPU_REGION_ON;
  RZ_MPU_CONTROL = RZ_MPU_GUARDS;
  __asm__ volatile("dsb\nisb" : : : "memory");
  body((uintptr_t)rz_stack_bottom + RZ_LIBRARY_HEADROOM);
}

int main(void) {
  char line[RZ_COMMAND_LINE_SIZE] = "";
  char *words[RZ_COMMAND_LINE_SIZE / 2];
  sys_semihost_get_cmdline(line, sizeof line);
  rz_board_start();
  /* A script is read before the core starts, and reading a float takes memory of the core's. */
  rz.pages.budget = rz_platform_memory_budget();
  return rz_run_main(rz_arguments_split(line, words), words);
}

const char *rz_platform_find(const char *bytes, size_t size, const char *part, size_t part_size) {
  return memmem(bytes, size, part, part_size);
}
