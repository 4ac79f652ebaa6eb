/* Floats as text, for a C library that rounds them correctly. */
#include "../../platform.h"

#include <stdio.h>
#include <stdlib.h>

void rz_platform_format_float(char *text, size_t room, int decimals, double value) {
  snprintf(text, room, "%.*e", decimals, value);
}

double rz_platform_parse_float(const char *text) {
  return strtod(text, NULL);
}
