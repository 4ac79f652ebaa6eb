/* Standard output, and the cursor of the terminal that it may be. */
#ifndef RZ_WORLD_OUTPUT_H
#define RZ_WORLD_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

void rzw_output_start(void);

/* Output that cannot be written ends the process. */
void rzw_output_flush(void);

/* Writes what is left and shows a hidden cursor. Returns 0 or an `errno` value for
 * `rzw_output_fail`. Safe in a signal handler. */
int rzw_output_finish(void);
_Noreturn void rzw_output_fail(int error);

/* Shows a hidden cursor while the process is suspended. Safe in a signal handler. */
void rzw_output_lend_cursor(bool is_lent);

#endif
