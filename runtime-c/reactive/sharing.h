/* What is remembered of `Later` cells, so that no walk passes one again and again. */
#ifndef RZ_SHARING_H
#define RZ_SHARING_H

#include "../heap/table.h"

/* A walk remembers nothing of its first levels, which are all that most tails have. */
enum { RZ_UNREMEMBERED_LEVELS = 4 };

typedef struct {
  /* Of the shared cells that this step has advanced. Each entry owns its cell and its result. */
  rz_table results;
  /* Whether a cell ticked in this step. Only cells older than the step are asked, so an address
   * that is freed and used again is never looked up. */
  rz_table ticks;
  /* The shared cells that the present walk of a tail has passed. */
  rz_table passed;
} rz_sharing_state;

extern rz_sharing_state rz_sharing;

/* Whether a walk of a tail has been here before. It ends with `rz_sharing_end_walk`. */
bool rz_sharing_was_passed(rz_ref later);

RZ_INLINE void rz_sharing_end_walk(void) {
  if (RZ_UNLIKELY(rz_sharing.passed.entries.size != 0)) {
    rz_table_clear(&rz_sharing.passed);
  }
}

void rz_sharing_end_step(void);
void rz_sharing_stop(void);

#endif
