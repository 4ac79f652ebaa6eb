#ifndef RZ_WORLD_COLUMNS_H
#define RZ_WORLD_COLUMNS_H

#include <stddef.h>

/* The columns that a terminal gives one code point in UTF-8; 1 if the system does not know it. */
int rzw_columns_of(const char *bytes, size_t size);

#endif
