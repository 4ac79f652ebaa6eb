/* Between cells and the plain values of a feature's call. */
#ifndef RZ_CALL_H
#define RZ_CALL_H

#include "../failure.h"
#include "text.h"

RZ_INLINE rz_value rz_call_text(rz_ref string) {
  size_t size = (size_t)rz_string_size(string);
  return (rz_value){.type = RZ_VALUE_TEXT, .text = RZ_STRING(string)->bytes, .size = size};
}

/* The generated program wraps this as `rz_call_NAME`, for each row that it calls. */
RZ_INLINE rz_value rz_call(const rz_call_row *row, const rz_value *args, rz_place place) {
  rz_stack_check();
  const char *failure = NULL;
  rz_value result = rz_world_call(row, args, &failure);
  if (failure != NULL) {
    rz_fail_with(place, failure);
  }
  return result;
}

#endif
