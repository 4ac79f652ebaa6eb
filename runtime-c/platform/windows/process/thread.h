/* The thread that the program runs on, and the memory that it may have. */
#ifndef RZ_WINDOWS_THREAD_H
#define RZ_WINDOWS_THREAD_H

#include <stddef.h>

/* The memory of the machine. */
size_t rz_memory_size(void);

/* Stops the program's thread for good, wherever it is. */
void rz_thread_halt(void);

#endif
