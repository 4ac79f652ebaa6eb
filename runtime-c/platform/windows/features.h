/* What the system's headers must declare. Every unit of this platform begins with this. */
#ifndef RZ_FEATURES_H
#define RZ_FEATURES_H

#ifndef _WIN32_WINNT
#define _WIN32_WINNT 0x0A00
#endif

/* The `printf` and `strtod` of `msvcrt.dll` do not round correctly, and those of mingw-w64 do. */
#ifndef __USE_MINGW_ANSI_STDIO
#define __USE_MINGW_ANSI_STDIO 1
#endif

#define _CRT_RAND_S 1

#endif
