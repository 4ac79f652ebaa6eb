/* Runtime errors. Each ends the process at once, with no clean-up. */
#ifndef RZ_FAILURE_H
#define RZ_FAILURE_H

#include "heap/cell.h"

typedef struct {
  const char *file;
  int line;
  int column;
} rz_place;

#define RZ_PLACE(file, line, column) ((rz_place){file, line, column})

typedef struct {
  rz_place place;
  const char *message;
  size_t size;
} rz_error;

/* A message is built from parts, and then raised. */
RZ_COLD void rz_fail_add_string(rz_ref string);
RZ_COLD void rz_fail_add_int(int64_t value);
RZ_COLD void rz_fail_add_float(double value);
RZ_COLD _Noreturn void rz_fail(rz_place place);

RZ_COLD _Noreturn void rz_fail_with(rz_place place, const char *message);
RZ_COLD _Noreturn void rz_fail_out_of_memory(void);
RZ_COLD _Noreturn void rz_fail_stack_overflow(void);

#endif
