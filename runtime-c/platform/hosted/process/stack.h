/* The large stack that the program runs on, and its overflow. */
#ifndef RZ_STACK_H
#define RZ_STACK_H

#include "../../../failure.h"

/* Runs `body` to its end on the large stack. It is given an address a little above the guard. */
void rz_stack_run(void (*body)(uintptr_t limit));

#endif
