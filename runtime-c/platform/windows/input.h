/* Standard input, as UTF-8 if it is a console. No read of it can be tried without waiting, so a
 * thread makes them, one for each request. */
#ifndef RZ_WINDOWS_INPUT_H
#define RZ_WINDOWS_INPUT_H

#include <stddef.h>

/* `RZW_INPUT_FLAG` is raised once there is something to take. Asking again does nothing. */
void rzw_stdin_request(void);

/* Gives 0 at the end of the input. */
size_t rzw_stdin_take(char *bytes, size_t size);

#endif
