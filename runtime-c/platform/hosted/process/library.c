/* What the C library does for the core as it is. An `rz_file` is a `FILE`. */
#include "../../platform.h"

#include <stdio.h>
#include <stdlib.h>

void rz_platform_write(rz_file *file, const char *bytes, size_t size) {
  fwrite(bytes, 1, size, (FILE *)file);
}

void rz_platform_flush(rz_file *file) {
  fflush((FILE *)file);
}

void rz_platform_format_float(char *text, size_t room, int decimals, double value) {
  snprintf(text, room, "%.*e", decimals, value);
}

double rz_platform_parse_float(const char *text) {
  return strtod(text, NULL);
}

#if !RZ_HAS_SQRT_INSTRUCTION
double rz_platform_sqrt(double value) {
  return __builtin_sqrt(value);
}
#endif
