/* Runtime errors. Each ends the run at once, with no clean-up. */
#ifndef RZ_FAILURE_H
#define RZ_FAILURE_H

#include "state.h"

/* A message is built from parts, and then raised. */
RZ_COLD void rz_fail_add_string(rz_ref string);
RZ_COLD void rz_fail_add_int(int64_t value);
RZ_COLD void rz_fail_add_float(double value);
RZ_COLD _Noreturn void rz_fail(rz_place place);

RZ_COLD _Noreturn void rz_fail_with(rz_place place, const char *message);
RZ_COLD _Noreturn void rz_fail_out_of_memory(void);
RZ_COLD _Noreturn void rz_fail_stack_overflow(void);

/* Generated code just runs into the guard. The runtime checks before it enters the
 * platform, so that an overflow never leaves that half-way, holding a lock. */
RZ_INLINE void rz_stack_check_for(size_t bytes) {
  if (RZ_UNLIKELY((uintptr_t)__builtin_frame_address(0) - bytes < rz.stack_limit)) {
    rz_fail_stack_overflow();
  }
}

#define rz_stack_check() rz_stack_check_for(0)

/* On WebAssembly, this begins each function that can recur. Its real frame is on the engine's
 * stack, which cannot be seen, so it takes about as much of the stack in memory, and checks that.
 */
#define RZ_CHECK_DEPTH(nodes)                                                                      \
  char rz_mirrored_frame[48 + 4 * ((nodes) < 256 ? (nodes) : 256)];                                \
  __asm__ volatile("" : : "r"(rz_mirrored_frame));                                                 \
  rz_stack_check()

/* For the runtime's own recursions, where no guard lies below the stack. */
#if defined(__wasm__)
#define RZ_CHECK_RECURSION() RZ_CHECK_DEPTH(16)
#elif RZ_LIBRARY
#define RZ_CHECK_RECURSION() rz_stack_check()
#else
#define RZ_CHECK_RECURSION() ((void)0)
#endif

#endif
