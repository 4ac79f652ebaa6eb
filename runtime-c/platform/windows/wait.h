/* Windows waits for sockets and for other things in different ways. So whatever is no socket has a
 * flag, which another thread raises. Flags are descriptors that no socket can have, as the values
 * of handles are multiples of 4, and a raised one is readable. */
#ifndef RZ_WINDOWS_WAIT_H
#define RZ_WINDOWS_WAIT_H

#include "../hosted/system.h"

enum { RZW_INPUT_FLAG = RZW_STDIN, RZW_INTERRUPT_FLAG, RZW_BELL_FLAG, RZW_FLAGS };

/* Any thread may raise one. */
void rzw_flag_raise(int flag);
void rzw_flag_lower(int flag);

#endif
