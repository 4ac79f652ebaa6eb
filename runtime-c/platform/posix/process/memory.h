/* The memory of the process, for the stack as well as the heap. */
#ifndef RZ_MEMORY_H
#define RZ_MEMORY_H

#include "../../../config.h"

/* The memory of the machine, of the container or of the address space, whichever is least. */
size_t rz_memory_size(void);

/* Address space that takes memory only when it is touched, or NULL. */
char *rz_memory_map(size_t size);
void rz_memory_prefer_huge(char *start, size_t size);

#endif
