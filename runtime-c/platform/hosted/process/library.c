/* What the C library does for the core as it is. An `rz_file` is a `FILE`. */
#include "../../platform.h"

#include <stdio.h>

void rz_platform_write(rz_file *file, const char *bytes, size_t size) {
  fwrite(bytes, 1, size, (FILE *)file);
}

void rz_platform_flush(rz_file *file) {
  fflush((FILE *)file);
}

#if !RZ_HAS_SQRT_INSTRUCTION
double rz_platform_sqrt(double value) {
  return __builtin_sqrt(value);
}
#endif
