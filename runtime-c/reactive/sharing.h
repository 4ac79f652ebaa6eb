/* What is remembered of `Later` cells, so that no walk passes one again and again. */
#ifndef RZ_SHARING_H
#define RZ_SHARING_H

#include "../state.h"

/* A walk remembers nothing of its first levels, which are all that most tails have. */
enum { RZ_UNREMEMBERED_LEVELS = 4 };

/* Whether a walk of a tail has been here before. It ends with `rz_sharing_end_walk`. */
bool rz_sharing_was_passed(rz_ref later);

RZ_INLINE void rz_sharing_end_walk(void) {
  if (RZ_UNLIKELY(rz.sharing.passed.entries.size != 0)) {
    rz_table_clear(&rz.sharing.passed);
  }
}

/* Zero if `rz_sharing_end_step` has nothing to do. */
RZ_INLINE size_t rz_sharing_work(void) {
  return rz.sharing.results.entries.size | rz.sharing.ticks.entries.size;
}

void rz_sharing_end_step(void);
void rz_sharing_stop(void);

#endif
