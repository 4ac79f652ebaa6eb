/* The console's settings outlive a process, so each one that is changed is put back. */
#ifndef RZ_WINDOWS_CONSOLE_H
#define RZ_WINDOWS_CONSOLE_H

/* Only an end that skips `ExitProcess` has to call this. */
void rzw_console_restore(void);

#endif
