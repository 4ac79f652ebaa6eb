#include "../../hosted/process/stack.h"

#include "../../../heap/pages.h"
#include "../win32.h"
#include "thread.h"

/* From low addresses to high: the room that the system keeps for the handler of an overflow, the
 * room for calls of the C library, the program's stack. */
#define RZ_HANDLER_STACK_SIZE RZ_MEBIBYTE
#define RZ_LIBRARY_HEADROOM (RZ_MEBIBYTE / 4)
#define RZ_LARGEST_STACK (1024 * RZ_MEBIBYTE)
#define RZ_SMALLEST_STACK (4 * RZ_MEBIBYTE)

static struct {
  void (*body)(uintptr_t limit);
  HANDLE thread;
  DWORD thread_id;
} rz_stack;

static LONG WINAPI rz_stack_on_exception(EXCEPTION_POINTERS *exception) {
  if (exception->ExceptionRecord->ExceptionCode == EXCEPTION_STACK_OVERFLOW &&
      GetCurrentThreadId() == rz_stack.thread_id) {
    rz_fail_stack_overflow();
  }
  return EXCEPTION_CONTINUE_SEARCH;
}

/* Windows moves a guard page down as the stack grows, and stops above the handler's room. Wine
 * commits the whole stack at once, with the guard at its very end, and so needs one put there. */
static void rz_stack_guard(char *last_of_handler_room) {
  MEMORY_BASIC_INFORMATION page;
  if (VirtualQuery(last_of_handler_room, &page, sizeof page) != 0 && page.State == MEM_COMMIT) {
    VirtualProtect(last_of_handler_room, 1, PAGE_READWRITE | PAGE_GUARD, &(DWORD){0});
  }
}

static DWORD WINAPI rz_stack_thread(void *unused) {
  (void)unused;
  MEMORY_BASIC_INFORMATION here = {0};
  VirtualQuery(&here, &here, sizeof here);
  uintptr_t bottom = (uintptr_t)here.AllocationBase;
  SetThreadStackGuarantee(&(ULONG){RZ_HANDLER_STACK_SIZE});
  rz_stack_guard((char *)bottom + RZ_HANDLER_STACK_SIZE - 1);
  rz_stack.thread_id = GetCurrentThreadId();
  AddVectoredExceptionHandler(TRUE, rz_stack_on_exception);
  rz_stack.body(bottom + RZ_HANDLER_STACK_SIZE + RZ_LIBRARY_HEADROOM);
  return 0;
}

void rz_stack_run(void (*body)(uintptr_t limit)) {
  rz_stack.body = body;
  for (size_t size = RZ_LARGEST_STACK; rz_stack.thread == NULL; size /= 2) {
    if (size < RZ_SMALLEST_STACK) {
      rz_fail_out_of_memory();
    }
    if (size <= rz_memory_size() / 4) {
      rz_stack.thread =
          CreateThread(NULL, size, rz_stack_thread, NULL, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    }
  }
  WaitForSingleObject(rz_stack.thread, INFINITE);
}

/* Suspending only asks. Reading the thread's registers waits until it has stopped. */
void rz_thread_halt(void) {
  if (rz_stack.thread != NULL) {
    SuspendThread(rz_stack.thread);
    GetThreadContext(rz_stack.thread, &(CONTEXT){.ContextFlags = CONTEXT_CONTROL});
  }
}
