/* The results of the shared `Later` values that this step has advanced. */
#ifndef RZ_SHARING_H
#define RZ_SHARING_H

#include "cell.h"

bool rz_sharing_find(rz_ref later, rz_word *result);

/* Takes over a reference to the cell, and one to the result. */
void rz_sharing_add(rz_ref later, rz_word result, bool result_is_ref);

void rz_sharing_end_step(void);
void rz_sharing_stop(void);

#endif
