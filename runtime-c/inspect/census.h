/* The report behind `--census`, which every build takes. It finds leaks with the usual code for
 * allocating and freeing: under a census, the pool sends both down their slow paths. */
#ifndef RZ_CENSUS_H
#define RZ_CENSUS_H

#include "../heap/cell.h"

/* Blocks of a size were taken, or freed if the number is negative. */
void rz_census_count(size_t words, ptrdiff_t blocks);

/* Under a script, nothing else shows what a program sends. */
void rz_census_sent(int64_t connection, const char *bytes, size_t size);

/* For a run that was stopped at any instruction, whose pages may be half changed. */
void rz_census_abandon(void);

void rz_census_finish(void);

#if RZ_LIBRARY
#define rz_census_abandon() ((void)0)
#endif

#endif
