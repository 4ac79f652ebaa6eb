#include "closure.h"

enum { RZ_TAIL_CALL_ROOM = RZ_LIBRARY ? 128 : 1024 };

rz_word rz_closure_run_pending(void) {
  uintptr_t outer_floor = rz.pending.floor;
  rz.pending.floor = (uintptr_t)__builtin_frame_address(0) - RZ_TAIL_CALL_ROOM;
  rz_word result;
  do {
    rz_word (*call)(void) = rz.pending.call;
    rz.pending.call = NULL;
    result = call();
  } while (rz.pending.call != NULL);
  rz.pending.floor = outer_floor;
  return result;
}

RZ_INLINE size_t rz_closure_held(rz_ref closure) {
  return RZ_WORDS(closure) - 1;
}

RZ_INLINE size_t rz_closure_missing(rz_ref closure) {
  return RZ_CODE(closure)->arity - rz_closure_held(closure);
}

RZ_INLINE rz_ref rz_closure_capture(const rz_code *code, size_t count, const rz_word *args) {
  const char *reprs = code->shape.reprs;
  uint32_t refs = 1;
  for (size_t index = 0; index < count; index++) {
    refs += reprs[index] == 'r';
  }
  rz_ref closure = rz_alloc_with_info(&code->shape, RZ_PLAIN_INFO(0, 1 + count, refs));
  RZ_FIELDS(closure)[0].pointer = RZ_CODE_FIELD(code);
  rz_word *next_ref = &RZ_FIELDS(closure)[1];
  rz_word *next_scalar = &RZ_FIELDS(closure)[refs];
  for (size_t index = 0; index < count; index++) {
    *(reprs[index] == 'r' ? next_ref++ : next_scalar++) = args[index];
  }
  rz_inherit_all(closure);
  return closure;
}

/* Consumes the closure, and puts what it captured in the order of the parameters. */
RZ_INLINE void rz_closure_open(rz_ref closure, rz_word *args) {
  const char *reprs = RZ_CODE(closure)->shape.reprs;
  const rz_word *next_ref = &RZ_FIELDS(closure)[1];
  const rz_word *next_scalar = &RZ_FIELDS(closure)[RZ_LAYOUT(closure)];
  size_t held = rz_closure_held(closure);
  for (size_t index = 0; index < held; index++) {
    args[index] = *(reprs[index] == 'r' ? next_ref++ : next_scalar++);
  }
  rz_open(closure);
}

/* Calls the closure's own entry, on as many arguments as its tag says. */
static rz_word rz_closure_enter(rz_ref closure, const rz_word *args) {
  switch (RZ_TAG(closure)) {
  case 1:
    return rz_enter1(closure, args[0]);
  case 2:
    return rz_enter2(closure, args[0], args[1]);
  case 3:
    return rz_enter3(closure, args[0], args[1], args[2]);
  default:
    return rz_enter4(closure, args[0], args[1], args[2], args[3]);
  }
}

/* For any closure, and no more arguments than it lacks. In line, so that the count is known. */
RZ_INLINE rz_word rz_closure_extend(rz_ref closure, size_t count, const rz_word *args) {
  const rz_code *code = RZ_CODE(closure);
  size_t held = rz_closure_held(closure);
  if (held == 0 && count < code->arity) {
    rz_open(closure);
    return RZ_REF(rz_closure_capture(code, count, args));
  }
  rz_word all[code->arity];
  rz_closure_open(closure, all);
  for (size_t index = 0; index < count; index++) {
    all[held++] = args[index];
  }
  return held < code->arity ? RZ_REF(rz_closure_capture(code, held, all)) : code->call(all);
}

/* Only the last call may be left pending. */
static rz_word rz_closure_apply(rz_ref closure, size_t count, const rz_word *args) {
  for (;;) {
    size_t missing = rz_closure_missing(closure);
    size_t taken = count < missing ? count : missing;
    rz_word result = RZ_TAG(closure) == taken ? rz_closure_enter(closure, args)
                                              : rz_closure_extend(closure, taken, args);
    if (taken == count) {
      return result;
    }
    closure = rz_settle(result).ref;
    args += taken;
    count -= taken;
  }
}

rz_word rz_apply_many(rz_ref closure, size_t count, const rz_word *args) {
  return rz_settle(rz_closure_apply(closure, count, args));
}

/* The arguments are copied, since the first of several calls may bounce in its turn. */
static rz_word rz_closure_resume_many(void) {
  rz_word args[rz.pending.count];
  memcpy(args, rz_pending_args, sizeof args);
  return rz_closure_apply(rz.pending.closure, rz.pending.count, args);
}

static rz_word rz_closure_resume_entry(void) {
  return rz_closure_enter(rz.pending.closure, rz_pending_args);
}

RZ_INLINE rz_word rz_closure_postpone(rz_ref closure, size_t count, const rz_word *args) {
  memcpy(rz_pending_args, args, count * sizeof *args);
  rz.pending.closure = closure;
  rz.pending.count = count;
  rz.pending.call = RZ_TAG(closure) == count ? rz_closure_resume_entry : rz_closure_resume_many;
  return RZ_INTEGER(0);
}

rz_word rz_tail_apply_many(rz_ref closure, size_t count, const rz_word *args) {
  return rz_closure_postpone(closure, count, args);
}

/* An application that only makes a larger closure calls nothing, and so need not be left pending.
 */
#define RZ_DEFINE_SLOW_APPLY(count, params, args)                                                  \
  RZ_NOINLINE int64_t rz_apply_slowly##count(rz_ref closure, RZ_SPREAD params) {                   \
    if (count > rz_closure_missing(closure)) {                                                     \
      return rz_apply_many(closure, count, (rz_word[]){RZ_SPREAD args}).integer;                   \
    }                                                                                              \
    return rz_settle(rz_closure_extend(closure, count, (rz_word[]){RZ_SPREAD args})).integer;      \
  }                                                                                                \
  RZ_NOINLINE int64_t rz_tail_apply_slowly##count(rz_ref closure, RZ_SPREAD params) {              \
    if (count < rz_closure_missing(closure)) {                                                     \
      return rz_apply_slowly##count(closure, RZ_SPREAD args);                                      \
    }                                                                                              \
    return rz_closure_postpone(closure, count, (rz_word[]){RZ_SPREAD args}).integer;               \
  }

RZ_EACH_ENTRY(RZ_DEFINE_SLOW_APPLY)
