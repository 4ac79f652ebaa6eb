/* The little of `printf` that the core needs: `%s`, `%.*s`, `%c`, `%d`, `%jd`, `%x` and `%0Nx`. */
#ifndef RZ_FORMAT_H
#define RZ_FORMAT_H

#include "../platform/platform.h"

size_t rz_text_size(const char *text);

/* On Windows, gcc takes `printf` for Microsoft's, which has no `%jd`. */
#if defined(__MINGW32__) && !defined(__clang__)
#define RZ_PRINTF gnu_printf
#else
#define RZ_PRINTF printf
#endif

/* Cuts the text to fit, ends it with a zero byte, and returns its size. */
size_t rz_format(char *text, size_t room, const char *format, ...)
    __attribute__((format(RZ_PRINTF, 3, 4)));
void rz_print(rz_file *file, const char *format, ...) __attribute__((format(RZ_PRINTF, 2, 3)));

#endif
