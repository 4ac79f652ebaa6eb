#ifndef STARTUP_H
#define STARTUP_H

#include <stddef.h>

/* The stack's size, and the most of it that has been used since the reset. */
size_t stack_size(void);
size_t stack_peak(void);

int main(void);

#endif
