/* What the wrappers of `@extern` declarations are written over. An executable links them with
 * `driver.c`, and the simulator's helper process with `helper.c`. */
#ifndef RZ_FOREIGN_H
#define RZ_FOREIGN_H

#include "../../../world/feature.h"

typedef void rzf_closer(void *pointer);

/* The wrappers define these two, in the order of the program's rows. NULL is last. */
extern rzw_handler *const rzf_handlers[];
extern const char *const rzf_channel_names[];

/* Before each entry into the user's C. The driver and the helper each define it. */
void rzf_enter(void);

/* After it. Frees the arguments, and gives the result back. */
rz_value rzf_leave(rz_value result);

/* Arguments, which last until `rzf_leave`. */
const char *rzf_string(const rz_value *text);
const char *rzf_optional_string(const rz_value *marked);
const int64_t *rzf_ints(const rz_value *printed, size_t *count);
const double *rzf_floats(const rz_value *printed, size_t *count);
void *rzf_pointer(int64_t handle);

/* Results. NULL is allowed for each pointer. */
rz_value rzf_string_result(const char *string);
rz_value rzf_handle_result(const void *pointer, rzf_closer *close);

void rzf_close(int64_t handle);

/* Closes the handles that are left, and frees all. */
void rzf_stop(void);

#endif
