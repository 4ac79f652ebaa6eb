#include "escape.h"

#if defined(__wasm__)

/* WebAssembly has no long jump. The embedder's `guard` calls the table's entry inside a `try`, and
 * its `escape` throws. */
#define RZ_IMPORT(name) __attribute__((import_module("rizzo"), import_name(name)))
RZ_IMPORT("guard") extern void rz_embedder_guard(rz_action *action, const void *argument);
RZ_IMPORT("escape") extern _Noreturn void rz_embedder_escape(void);

/* A function with a frame puts the stack pointer back as it returns. */
void rz_escape_guard(rz_action *action, const void *argument) {
  const void *volatile in_frame = argument;
  rz_embedder_guard(action, in_frame);
}

void rz_escape(void) {
  rz_embedder_escape();
}

#else

/* Clang has a long jump of its own for few processors. */
#if defined(__clang__) && !defined(__x86_64__) && !defined(__i386__) && !defined(__arm__)
#include <setjmp.h>
#define RZ_SET_JUMP setjmp
#define RZ_LONG_JUMP longjmp
typedef jmp_buf rz_jump_buffer;
#else
#define RZ_SET_JUMP __builtin_setjmp
#define RZ_LONG_JUMP __builtin_longjmp
typedef void *rz_jump_buffer[5];
#endif

static rz_jump_buffer rz_escape_target;

void rz_escape_guard(rz_action *action, const void *argument) {
  if (RZ_SET_JUMP(rz_escape_target) == 0) {
    action(argument);
  }
}

void rz_escape(void) {
  RZ_LONG_JUMP(rz_escape_target, 1);
}

#endif
