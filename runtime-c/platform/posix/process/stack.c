#include "../../hosted/process/stack.h"

#include "../../../heap/pages.h"
#include "memory.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* From low addresses to high: the stack of the fault handler, the guard, the program's stack. The
 * guard is wider than any frame, so that no call steps over it. */
#define RZ_HANDLER_STACK_SIZE RZ_MEBIBYTE
#define RZ_GUARD_SIZE (4 * RZ_MEBIBYTE)
#define RZ_LARGEST_STACK ((RZ_SANITIZE && sizeof(size_t) > 4 ? 4096 : 1024) * RZ_MEBIBYTE)
#define RZ_SMALLEST_STACK RZ_MEBIBYTE
#define RZ_LIBRARY_HEADROOM (RZ_MEBIBYTE / 4)

static struct {
  char *handler_stack;
  char *guard;
  char *bottom;
  size_t size;
  void (*body)(uintptr_t limit);
  sigset_t signal_mask; /* as the process started */
  struct sigaction earlier_segv, earlier_bus;
} rz_stack;

/* Any other fault happens again on return, and goes to whoever handled it before. */
RZ_UNSANITIZED static void rz_stack_on_fault(int number, siginfo_t *fault, void *context) {
  (void)context;
  if ((uintptr_t)fault->si_addr - (uintptr_t)rz_stack.guard < RZ_GUARD_SIZE) {
    rz_fail_stack_overflow();
  }
  sigaction(number, number == SIGSEGV ? &rz_stack.earlier_segv : &rz_stack.earlier_bus, NULL);
  if (fault->si_code <= 0) {
    raise(number);
  }
}

static void *rz_stack_thread(void *unused) {
  stack_t handler_stack = {.ss_sp = rz_stack.handler_stack, .ss_size = RZ_HANDLER_STACK_SIZE};
  stack_t earlier_stack;
  sigaltstack(&handler_stack, &earlier_stack);
  struct sigaction action = {.sa_sigaction = rz_stack_on_fault,
                             .sa_flags = SA_SIGINFO | SA_ONSTACK};
  sigemptyset(&action.sa_mask);
  sigaction(SIGSEGV, &action, &rz_stack.earlier_segv);
  sigaction(SIGBUS, &action, &rz_stack.earlier_bus);
  pthread_sigmask(SIG_SETMASK, &rz_stack.signal_mask, NULL);

  rz_stack.body((uintptr_t)rz_stack.bottom + RZ_LIBRARY_HEADROOM);
  sigaltstack(&earlier_stack, NULL);
  return unused;
}

/* A quarter of the memory or of the address space, whichever is less, leaves room for the heap. */
static size_t rz_stack_wanted_size(void) {
  size_t available = rz_memory_size();
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur < available) {
    available = (size_t)space.rlim_cur;
  }
  size_t size = RZ_LARGEST_STACK;
  while (size > available / 4 && size > RZ_SMALLEST_STACK) {
    size /= 2;
  }
  return size;
}

static void rz_stack_map(void) {
  size_t size = rz_stack_wanted_size();
  char *start;
  while ((start = rz_memory_map(RZ_HANDLER_STACK_SIZE + RZ_GUARD_SIZE + size)) == NULL) {
    size /= 2;
    if (size < RZ_SMALLEST_STACK) {
      rz_fail_out_of_memory();
    }
  }
  rz_stack.handler_stack = start;
  rz_stack.guard = start + RZ_HANDLER_STACK_SIZE;
  rz_stack.bottom = rz_stack.guard + RZ_GUARD_SIZE;
  rz_stack.size = size;
  if (mprotect(rz_stack.guard, RZ_GUARD_SIZE, PROT_NONE) != 0) {
    rz_fail_out_of_memory();
  }
  /* Only a deep recursion gets past the top of the stack, and that is mostly page faults. */
  size_t shallow = 2 * RZ_MEBIBYTE;
  if (size > shallow) {
    rz_memory_prefer_huge(rz_stack.bottom, size - shallow);
  }
}

/* glibc would reserve 64 MiB of addresses for the new thread's own arena. Where `ulimit -v` refuses
 * that, it tries again at every `malloc`, and then maps a page for the block. */
static void rz_stack_share_arena(void) {
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1);
#endif
}

/* A thread is the portable way to choose a stack. The first thread only waits, with every signal
 * blocked, so that they all reach the program. */
void rz_stack_run(void (*body)(uintptr_t limit)) {
  rz_stack_map();
  rz_stack_share_arena();
  rz_stack.body = body;
  sigset_t all_signals;
  sigfillset(&all_signals);
  pthread_sigmask(SIG_SETMASK, &all_signals, &rz_stack.signal_mask);

  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) != 0 ||
      pthread_attr_setstack(&attributes, rz_stack.bottom, rz_stack.size) != 0 ||
      pthread_create(&thread, &attributes, rz_stack_thread, NULL) != 0) {
    rz_fail_out_of_memory();
  }
  pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
  pthread_sigmask(SIG_SETMASK, &rz_stack.signal_mask, NULL);
}
