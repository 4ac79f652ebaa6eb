/* The large stack that the program runs on, and its overflow. */
#ifndef RZ_STACK_H
#define RZ_STACK_H

#include "../../../failure.h"

/* Runs `body` to its end on the large stack. */
void rz_stack_run(void (*body)(void));

/* A little above the guard, or 0 when nothing is checked. */
extern uintptr_t rz_stack_limit;

/* Generated code just runs into the guard. The runtime checks before it enters the C library or
 * the world, so that an overflow never leaves those half-way, holding a lock. */
RZ_INLINE void rz_stack_check(void) {
  if (RZ_UNLIKELY((uintptr_t)__builtin_frame_address(0) < rz_stack_limit)) {
    rz_fail_stack_overflow();
  }
}

RZ_INLINE void rz_stack_stop_checking(void) {
  rz_stack_limit = 0;
}

#endif
