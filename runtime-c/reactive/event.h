/* The value of an event, as it comes from outside: it is in no cell yet. */
#ifndef RZ_EVENT_H
#define RZ_EVENT_H

#include "../config.h"

typedef enum { RZ_VALUE_INT, RZ_VALUE_FLOAT, RZ_VALUE_TEXT } rz_value_type;

typedef struct {
  rz_value_type type;
  int64_t integer;
  double real;
  const char *text;
  size_t size;
} rz_value;

#endif
