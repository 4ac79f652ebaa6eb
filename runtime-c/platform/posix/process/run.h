/* A run, from the command line to the exit status. */
#ifndef RZ_RUN_H
#define RZ_RUN_H

#include "../../../failure.h"

/* Stops the world, reports the error if there is one, and writes the trace's end, the counters
 * and the census. Returns the status to exit with. */
int rz_run_finish(int status, const rz_error *error);

#endif
