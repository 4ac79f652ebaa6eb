/* The stack and the heap's budget. A module has two stacks: one in its memory, and the engine's,
 * which it cannot see. A function that can recur takes as much of the first as of the second (see
 * `RZ_CHECK_DEPTH`), so one limit guards both. */
#include "../hosted/process/stack.h"

#include "../hosted/system.h"

#include <stdlib.h>

enum {
  RZ_WASM_PAGE = 64 * 1024,
  RZ_USUAL_STACK_KIB = 256, /* any engine has twice as much */
  RZ_LARGEST_STACK_KIB = 1024 * 1024,
  RZ_STACK_HEADROOM = 1024 * 1024, /* for the frames that are not checked */
};

__asm__(".globaltype __stack_pointer, i32");

size_t rz_platform_memory_budget(void) {
  return SIZE_MAX / 2;
}

/* A host that gives the engine a larger stack says so. */
static size_t rz_stack_size(void) {
  static const char name[] = "RIZZO_STACK_KIB";
  const char *given = getenv(name);
  unsigned long size = given == NULL ? 0 : strtoul(given, NULL, 10);
  unsetenv(name);
  return 1024 * (size == 0                     ? RZ_USUAL_STACK_KIB
                 : size < RZ_LARGEST_STACK_KIB ? size
                                               : RZ_LARGEST_STACK_KIB);
}

/* The host calls this, through the table, if the engine's stack ran out first. An exported function
 * would start the C library again. */
void (*const rizzo_stack_overflow)(void) = rz_fail_stack_overflow;

static RZ_NOINLINE void rz_stack_call(void (*body)(uintptr_t limit), uintptr_t limit) {
  body(limit);
}

void rz_stack_run(void (*body)(uintptr_t limit)) {
  size_t size = (RZ_STACK_HEADROOM + rz_stack_size()) / RZ_WASM_PAGE * RZ_WASM_PAGE;
  char *bottom = aligned_alloc(16, size);
  if (bottom == NULL) {
    rz_fail_out_of_memory();
  }
  void *earlier;
  __asm__ volatile("global.get __stack_pointer\nlocal.set %0" : "=r"(earlier));
  __asm__ volatile("local.get %0\nglobal.set __stack_pointer" : : "r"(bottom + size) : "memory");
  rz_stack_call(body, (uintptr_t)bottom + RZ_STACK_HEADROOM);
  __asm__ volatile("local.get %0\nglobal.set __stack_pointer" : : "r"(earlier) : "memory");
}
