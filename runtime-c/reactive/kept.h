/* Letting go of a finished signal without ending the signals and channels that it holds: they may
 * have effects, or keep the event loop going. See "Finished outputs" in `docs/machine.md`. */
#ifndef RZ_KEPT_H
#define RZ_KEPT_H

#include "../heap/cell.h"

/* Consumes the signal. */
void rz_kept_let_go(rz_ref signal);

/* Drops all that is kept, oldest first. */
void rz_kept_stop(void);

#endif
