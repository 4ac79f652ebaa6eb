#include "failure.h"

#include "heap/buffer.h"
#include "inspect/census.h"
#include "program.h"
#include "values/number.h"
#include "values/text.h"

void rz_fail_add_string(rz_ref string) {
  rz_buffer_add(&rz.failure, RZ_STRING(string)->bytes, (size_t)rz_string_size(string));
}

void rz_fail_add_int(int64_t value) {
  rz_buffer_add_int(&rz.failure, value);
}

void rz_fail_add_float(double value) {
  char text[RZ_NUMBER_TEXT_SIZE];
  rz_buffer_add(&rz.failure, text, rz_number_format_float(value, text));
}

RZ_UNSANITIZED static _Noreturn void rz_fail_raise(rz_place place, const char *message, size_t size,
                                                   rz_cause cause) {
  rz.stack_limit = 0;
  rz_platform_fail(&(rz_error){place, message, size, cause});
}

void rz_fail(rz_place place) {
  rz_fail_raise(place, rz.failure.size == 0 ? "" : rz.failure.bytes, rz.failure.size,
                RZ_CAUSE_PROGRAM);
}

/* The message is copied, since it may belong to the world, which stops before it is written. */
void rz_fail_with(rz_place place, const char *message) {
  rz_buffer_add_text(&rz.failure, message);
  rz_fail(place);
}

void rz_fail_out_of_memory(void) {
  static const char message[] = "out of memory";
  rz_fail_raise(rz_program.place, message, sizeof message - 1, RZ_CAUSE_MEMORY);
}

RZ_UNSANITIZED void rz_fail_stack_overflow(void) {
  static const char message[] = "stack overflow";
  rz_census_abandon();
  rz_fail_raise(rz_program.place, message, sizeof message - 1, RZ_CAUSE_STACK);
}
