#include "files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

rzw_buffer rzw_answer;

#define RZW_NAMED(error)                                                                           \
  { error, #error }

/* Those that the two modules have words for. */
static const struct {
  int error;
  const char *name;
} rzw_file_errors[] = {
    RZW_NAMED(E2BIG),  RZW_NAMED(EACCES),  RZW_NAMED(EAGAIN),    RZW_NAMED(EBUSY),
    RZW_NAMED(EEXIST), RZW_NAMED(EFBIG),   RZW_NAMED(EINVAL),    RZW_NAMED(EISDIR),
    RZW_NAMED(ELOOP),  RZW_NAMED(EMFILE),  RZW_NAMED(EMSGSIZE),  RZW_NAMED(ENAMETOOLONG),
    RZW_NAMED(ENFILE), RZW_NAMED(ENOENT),  RZW_NAMED(ENOEXEC),   RZW_NAMED(ENOMEM),
    RZW_NAMED(ENOSPC), RZW_NAMED(ENOTDIR), RZW_NAMED(ENOTEMPTY), RZW_NAMED(ENXIO),
    RZW_NAMED(EPERM),  RZW_NAMED(EROFS),   RZW_NAMED(ETXTBSY),   RZW_NAMED(EXDEV),
#ifdef EDQUOT
    RZW_NAMED(EDQUOT),
#endif
};

void rzw_answer_begin(const char *tag) {
  rzw_answer.size = 0;
  rzw_buffer_add(&rzw_answer, tag);
}

void rzw_answer_add_number(int64_t number) {
  char digits[24];
  snprintf(digits, sizeof digits, "%" PRId64, number);
  rzw_buffer_add(&rzw_answer, digits);
}

void rzw_answer_failure(int error) {
  const char *name = "EIO";
  for (size_t index = 0; index < sizeof rzw_file_errors / sizeof *rzw_file_errors; index++) {
    if (rzw_file_errors[index].error == error) {
      name = rzw_file_errors[index].name;
    }
  }
  rzw_answer_begin("F");
  rzw_buffer_add(&rzw_answer, name);
}

rz_value rzw_answer_unless(int error) {
  if (error != 0) {
    rzw_answer_failure(error);
  }
  return rzw_text_value(rzw_answer.bytes, rzw_answer.size);
}
