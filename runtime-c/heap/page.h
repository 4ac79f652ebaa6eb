/* A page holds blocks of one size. It is aligned to its own size, so a block's address finds it. */
#ifndef RZ_PAGE_H
#define RZ_PAGE_H

#include "cell.h"

enum { RZ_PAGE_SIZE = 16 * 1024 };

#define RZ_PAGE_OF(block) ((rz_page *)((uintptr_t)(block) & ~(uintptr_t)(RZ_PAGE_SIZE - 1)))

typedef struct rz_chunk rz_chunk;

/* The blocks follow this header. */
typedef struct rz_page {
  _Alignas(rz_word) rz_word *free; /* each free block holds the next in its first word */
  int64_t countdown;               /* every free lowers it, and at 0 the page is due for review */
  struct rz_page *next_due;
  struct rz_page *next;  /* among the open pages of its size, or among the empty ones */
  struct rz_page **link; /* what points to it among the open pages, or NULL */
  rz_chunk *chunk;
  int32_t words;
  int32_t countdown_start;
  int32_t used; /* blocks, when the countdown started */
} rz_page;

#endif
