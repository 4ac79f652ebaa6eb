/* The layout of a string. */
#ifndef RZ_STRING_CELL_H
#define RZ_STRING_CELL_H

#include "../heap/cell.h"

/* A short string keeps its bytes right after this, and a long one in a block of its own, so a
 * string that grows never moves its cell. A slice points into its owner's bytes. */
typedef struct {
  rz_cell cell;
  rz_word holder; /* a slice's owner; the capacity of any other string */
  char *bytes;
  int64_t size;
} rz_string;

#endif
