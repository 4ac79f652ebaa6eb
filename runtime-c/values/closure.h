/* Closures, and the trampoline that runs cycles of tail calls in constant stack. */
#ifndef RZ_CLOSURE_H
#define RZ_CLOSURE_H

#include "../heap/heap.h"

typedef void rz_entry(void);

/* A closure's first field is its code, marked like an immediate so that counting passes over it.
 * What it captured follows. Its tag is the number of arguments that `entry` takes, or 0 if it has
 * no entry of its own. */
typedef struct {
  rz_entry *entry;                      /* consumes the closure and exactly the missing arguments */
  rz_word (*call)(const rz_word *args); /* the function itself, on all of its arguments */
  size_t arity;
  bool bounces;   /* whether those two may leave a call pending */
  rz_shape shape; /* `reprs` describes all the parameters */
} rz_code;

#define RZ_CODE_FIELD(code) ((char *)(code) + 1)
#define RZ_CODE(closure) ((const rz_code *)(void *)((char *)RZ_FIELDS(closure)[0].pointer - 1))

/* What a generated function sets when it bounces. */
#define rz_pending_call (rz.pending.call)

/* Defined by the program, with room for its longest application. */
extern rz_word rz_pending_args[];

rz_word rz_closure_run_pending(void);

/* Whether a tail call on a cycle may be a C call. Where the C compiler makes those jumps, the stack
 * never reaches the floor. Where it does not, a bounce soon gives the frames back. WebAssembly's
 * frames have no address, so there every such call bounces. */
#if defined(__wasm__)
#define RZ_HAS_ROOM_FOR_TAIL_CALL() false
#else
#define RZ_HAS_ROOM_FOR_TAIL_CALL() ((uintptr_t)__builtin_frame_address(0) > rz.pending.floor)
#endif

/* The true result of a call that may have bounced. */
RZ_INLINE rz_word rz_settle(rz_word result) {
  return RZ_UNLIKELY(rz.pending.call != NULL) ? rz_closure_run_pending() : result;
}

/* For any number of arguments. The second leaves the application pending. */
rz_word rz_apply_many(rz_ref closure, size_t count, const rz_word *args);
rz_word rz_tail_apply_many(rz_ref closure, size_t count, const rz_word *args);

#define RZ_SPREAD(...) __VA_ARGS__

/* An entry returns the bits of its result, since GCC makes no jump of a call that gives a union.
 * The slow paths are functions of their own, so that a caller's frame holds no array. */
#define RZ_DEFINE_APPLY(count, params, args)                                                       \
  typedef int64_t rz_entry##count(rz_ref closure, RZ_SPREAD params);                               \
  RZ_LINKAGE rz_entry##count rz_apply_slowly##count, rz_tail_apply_slowly##count;                  \
  RZ_INLINE rz_word rz_enter##count(rz_ref closure, RZ_SPREAD params) {                            \
    return RZ_INTEGER(((rz_entry##count *)RZ_CODE(closure)->entry)(closure, RZ_SPREAD args));      \
  }                                                                                                \
  RZ_INLINE rz_word rz_apply##count(rz_ref closure, RZ_SPREAD params) {                            \
    if (RZ_LIKELY(RZ_TAG(closure) == count)) {                                                     \
      return rz_settle(rz_enter##count(closure, RZ_SPREAD args));                                  \
    }                                                                                              \
    return RZ_INTEGER(rz_apply_slowly##count(closure, RZ_SPREAD args));                            \
  }                                                                                                \
  RZ_INLINE rz_word rz_tail_apply##count(rz_ref closure, RZ_SPREAD params) {                       \
    bool is_exact = RZ_TAG(closure) == count;                                                      \
    if (RZ_LIKELY(is_exact && (RZ_HAS_ROOM_FOR_TAIL_CALL() || !RZ_CODE(closure)->bounces))) {      \
      return rz_enter##count(closure, RZ_SPREAD args);                                             \
    }                                                                                              \
    return RZ_INTEGER(rz_tail_apply_slowly##count(closure, RZ_SPREAD args));                       \
  }

/* clang-format off */
#define RZ_EACH_ENTRY(define)                                                                      \
  define(1, (rz_word a), (a))                                                                      \
  define(2, (rz_word a, rz_word b), (a, b))                                                        \
  define(3, (rz_word a, rz_word b, rz_word c), (a, b, c))                                          \
  define(4, (rz_word a, rz_word b, rz_word c, rz_word d), (a, b, c, d))
/* clang-format on */

RZ_EACH_ENTRY(RZ_DEFINE_APPLY)

#endif
