/* The report behind `--census`, which every build takes. It finds leaks without counting any
 * allocation: a block that was handed out and is on no free list is still held. */
#ifndef RZ_CENSUS_H
#define RZ_CENSUS_H

#include "../heap/cell.h"

/* A free list is known by the words in its blocks, and that of constant-time mode by this. */
enum { RZ_CENSUS_POOL = 0 };

/* Gives blocks to a free list that is empty. Under a census they come one at a time, in their usual
 * order, so the number handed out is the most that were ever in use. */
rz_word *rz_census_supply(size_t list, size_t words) __attribute__((returns_nonnull));

/* For blocks that a list was given in another way. */
void rz_census_add(size_t list, size_t blocks);

/* Under a script, nothing else shows what a program sends. */
void rz_census_sent(int64_t connection, const char *bytes, size_t size);

/* For a run that was stopped at any instruction, whose lists may be half changed. */
void rz_census_abandon(void);

void rz_census_finish(void);

#if RZ_LIBRARY
#define rz_census_abandon() ((void)0)
#endif

#endif
